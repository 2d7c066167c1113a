def counter(step):
    count = 0

    def advance():
        nonlocal count
        count += step
        return count

    return advance


def compose(f, g):
    return lambda x: f(g(x))


def main():
    total = 0
    for i in range(200000):
        advance = counter(i % 5)
        both = compose(lambda x: x + advance(), lambda x: x * 2)
        for j in range(5):
            total += both(j)
    print(total)


main()
