def main():
    lengths = {1: 1}
    longest = 0
    for start in range(2, 100000):
        path = []
        n = start
        while n not in lengths:
            path.append(n)
            n = n // 2 if n % 2 == 0 else 3 * n + 1
        length = lengths[n]
        while len(path) > 0:
            length += 1
            lengths[path.pop()] = length
        longest = max(longest, length)
    print(longest)


main()
