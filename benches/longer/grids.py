def make_grid(size, modulus):
    grid = []
    for y in range(size):
        grid.append([(x * x * 7 + y * 13 + x * y) % 1009 % modulus for x in range(size)])
    return grid


def total(grid):
    result = 0
    for row in grid:
        for cell in row:
            result = (result + cell) % 1000003
    return result


def live(size, generations):
    grid = make_grid(size, 2)
    after = make_grid(size, 2)
    for _ in range(generations):
        for y in range(1, size - 1):
            for x in range(1, size - 1):
                around = grid[y - 1][x - 1] + grid[y - 1][x] + grid[y - 1][x + 1] + grid[y][x - 1]
                around += grid[y][x + 1] + grid[y + 1][x - 1] + grid[y + 1][x] + grid[y + 1][x + 1]
                if around == 3 or around == 2 and grid[y][x] == 1:
                    after[y][x] = 1
                else:
                    after[y][x] = 0
        grid, after = after, grid
    return grid


def multiply(a, b):
    n = len(a)
    product = make_grid(n, 1)
    for i in range(n):
        for j in range(n):
            result = 0
            for k in range(n):
                result += a[i][k] * b[k][j]
            product[i][j] = result
    return product


def shorten(distance):
    n = len(distance)
    for k in range(n):
        for i in range(n):
            for j in range(n):
                through = distance[i][k] + distance[k][j] + 1
                if through < distance[i][j]:
                    distance[i][j] = through
    return distance


print(total(live(60, 200)))
print(total(multiply(make_grid(140, 1000), make_grid(140, 500))))
print(total(shorten(make_grid(130, 1000))))
