import sys

sys.set_int_max_str_digits(0)


def main():
    for _ in range(10):
        product = 1
        for n in range(1, 10_001):
            product *= n
        print(product)


main()
