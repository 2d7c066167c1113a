local function make_grid(size, modulus)
  local grid = {}
  for y = 0, size - 1 do
    local row = {}
    for x = 0, size - 1 do row[x + 1] = (x * x * 7 + y * 13 + x * y) % 1009 % modulus end
    grid[y + 1] = row
  end
  return grid
end

local function total(grid)
  local sum = 0
  for _, row in ipairs(grid) do
    for _, cell in ipairs(row) do sum = (sum + cell) % 1000003 end
  end
  return sum
end

local function live(size, generations)
  local grid = make_grid(size, 2)
  local next = make_grid(size, 2)
  for _ = 1, generations do
    for y = 2, size - 1 do
      for x = 2, size - 1 do
        local around = grid[y - 1][x - 1] + grid[y - 1][x] + grid[y - 1][x + 1] + grid[y][x - 1]
        around = around + grid[y][x + 1] + grid[y + 1][x - 1] + grid[y + 1][x] + grid[y + 1][x + 1]
        if around == 3 or around == 2 and grid[y][x] == 1 then next[y][x] = 1 else next[y][x] = 0 end
      end
    end
    grid, next = next, grid
  end
  return grid
end

local function multiply(a, b)
  local n = #a
  local product = make_grid(n, 1)
  for i = 1, n do
    for j = 1, n do
      local sum = 0
      for k = 1, n do sum = sum + a[i][k] * b[k][j] end
      product[i][j] = sum
    end
  end
  return product
end

local function shorten(distance)
  local n = #distance
  for k = 1, n do
    for i = 1, n do
      for j = 1, n do
        local through = distance[i][k] + distance[k][j] + 1
        if through < distance[i][j] then distance[i][j] = through end
      end
    end
  end
  return distance
end

print(total(live(60, 200)))
print(total(multiply(make_grid(140, 1000), make_grid(140, 500))))
print(total(shorten(make_grid(130, 1000))))
