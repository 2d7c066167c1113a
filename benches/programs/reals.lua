local function escape_time(cx, cy)
  local x, y, turns = 0.0, 0.0, 0
  while turns < 100 and x * x + y * y <= 4.0 do
    local following = x * x - y * y + cx
    y = 2.0 * x * y + cy
    x = following
    turns = turns + 1
  end
  return turns
end

local sum = 0
for row = 0, 299 do
  for column = 0, 299 do sum = sum + escape_time(column / 100.0 - 2.0, row / 150.0 - 1.0) end
end
print(sum)
