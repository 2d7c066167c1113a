def is_safe(queens, row, column):
    for earlier in range(row):
        other = queens[earlier]
        if other == column or other - column == row - earlier or column - other == row - earlier:
            return False
    return True


def place_queens(queens, row, size):
    if row == size:
        return 1
    ways = 0
    for column in range(size):
        if is_safe(queens, row, column):
            queens[row] = column
            ways += place_queens(queens, row + 1, size)
    return ways


ACROSS = [1, 2, 2, 1, -1, -2, -2, -1]
DOWN = [2, 1, -1, -2, -2, -1, 1, 2]
WIDTH = 5
HEIGHT = 4


def tours(seen, x, y, left):
    if left == 0:
        return 1
    found = 0
    seen[y * WIDTH + x] = True
    for jump in range(8):
        nx = x + ACROSS[jump]
        ny = y + DOWN[jump]
        if 0 <= nx < WIDTH and 0 <= ny < HEIGHT and not seen[ny * WIDTH + nx]:
            found += tours(seen, nx, ny, left - 1)
    seen[y * WIDTH + x] = False
    return found


def subsets(items, start, wanted, chosen):
    if wanted == 0:
        return len(chosen)
    total = 0
    at = start
    while at < len(items) and items[at] <= wanted:
        chosen.append(items[at])
        total += subsets(items, at + 1, wanted - items[at], chosen)
        chosen.pop()
        at += 1
    return total


print(place_queens([0] * 9, 0, 9))
all_tours = 0
for square in range(10):
    all_tours += tours([False] * 20, square % WIDTH, square // WIDTH, 19)
print(all_tours)
print(subsets(list(range(1, 40)), 0, 70, []))
