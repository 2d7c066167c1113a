class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y


def add(a, b):
    return Point((a.x + b.x) % 1000, (a.y + b.y) % 1001)


def main():
    position = Point(0, 0)
    total = 0
    for i in range(1000000):
        position = add(position, Point(i, 3))
        total += position.x - position.y
    print(total)


main()
