local Circle = {}
Circle.__index = Circle
function Circle:area() return 3 * self.radius * self.radius end
function Circle:grow(step) self.radius = (self.radius + step) % 100 end

local Box = {}
Box.__index = Box
function Box:area() return self.width * self.height end
function Box:grow(step) self.width = (self.width + step) % 100 end

local shapes = {}
for n = 0, 999 do
  if n % 2 == 0 then
    shapes[n + 1] = setmetatable({ radius = n % 50 }, Circle)
  else
    shapes[n + 1] = setmetatable({ width = n % 30, height = 7 }, Box)
  end
end
local total = 0
for round = 0, 2999 do
  for _, shape in ipairs(shapes) do
    shape:grow(round)
    total = (total + shape:area()) % 1000003
  end
end
print(total)
