local function Point(x, y) return {x = x, y = y} end

local function add(a, b) return Point((a.x + b.x) % 1000, (a.y + b.y) % 1001) end

local position = Point(0, 0)
local sum = 0
for i = 0, 999999 do
  position = add(position, Point(i, 3))
  sum = sum + position.x - position.y
end
print(sum)
