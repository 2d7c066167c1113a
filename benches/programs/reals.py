def escape_time(cx, cy):
    x = 0.0
    y = 0.0
    turns = 0
    while turns < 100 and x * x + y * y <= 4.0:
        following = x * x - y * y + cx
        y = 2.0 * x * y + cy
        x = following
        turns += 1
    return turns


def main():
    total = 0
    for row in range(300):
        for column in range(300):
            total += escape_time(column / 100.0 - 2.0, row / 150.0 - 1.0)
    print(total)


main()
