def main():
    n = 4000
    xs = []
    for i in range(n):
        xs.append(i * 7919 % 10007)
    for i in range(1, n):
        item = xs[i]
        j = i
        while j > 0 and xs[j - 1] > item:
            xs[j] = xs[j - 1]
            j -= 1
        xs[j] = item
    total = 0
    for i in range(n):
        total = (total * 31 + xs[i]) % 1000003
    print(total)


main()
