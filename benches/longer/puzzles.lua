local function is_safe(queens, row, column)
  for earlier = 1, row - 1 do
    local other = queens[earlier]
    if other == column or other - column == row - earlier or column - other == row - earlier then
      return false
    end
  end
  return true
end

local function place_queens(queens, row, size)
  if row > size then return 1 end
  local ways = 0
  for column = 1, size do
    if is_safe(queens, row, column) then
      queens[row] = column
      ways = ways + place_queens(queens, row + 1, size)
    end
  end
  return ways
end

local ACROSS = {1, 2, 2, 1, -1, -2, -2, -1}
local DOWN = {2, 1, -1, -2, -2, -1, 1, 2}
local WIDTH = 5
local HEIGHT = 4

local function tours(seen, x, y, left)
  if left == 0 then return 1 end
  local found = 0
  seen[y * WIDTH + x] = true
  for jump = 1, 8 do
    local nx = x + ACROSS[jump]
    local ny = y + DOWN[jump]
    if nx >= 1 and nx <= WIDTH and ny >= 0 and ny < HEIGHT and not seen[ny * WIDTH + nx] then
      found = found + tours(seen, nx, ny, left - 1)
    end
  end
  seen[y * WIDTH + x] = false
  return found
end

local function subsets(items, from, wanted, chosen)
  if wanted == 0 then return #chosen end
  local total = 0
  local at = from
  while at <= #items and items[at] <= wanted do
    chosen[#chosen + 1] = items[at]
    total = total + subsets(items, at + 1, wanted - items[at], chosen)
    chosen[#chosen] = nil
    at = at + 1
  end
  return total
end

print(place_queens({}, 1, 9))
local all_tours = 0
for square = 0, 9 do
  local seen = {}
  for i = 1, 20 do seen[i] = false end
  all_tours = all_tours + tours(seen, square % WIDTH + 1, math.floor(square / WIDTH), 19)
end
print(all_tours)
local items = {}
for i = 1, 39 do items[i] = i end
print(subsets(items, 1, 70, {}))
