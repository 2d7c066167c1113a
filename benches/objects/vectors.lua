local Vector = {}
Vector.__index = Vector
local function vector(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end
function Vector:plus(other) return vector(self.x + other.x, self.y + other.y, self.z + other.z) end
function Vector:minus(other) return vector(self.x - other.x, self.y - other.y, self.z - other.z) end
function Vector:times(factor) return vector(factor * self.x, factor * self.y, factor * self.z) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:length() return math.sqrt(self.x * self.x + self.y * self.y + self.z * self.z) end
function Vector:unit() return self:times(1 / self:length()) end

local position, target, total = vector(1.0, 2.0, 3.0), vector(0.5, -4.0, 9.0), 0.0
for step = 0, 999999 do
  position = position:plus(target:minus(position):unit():times(step % 5))
  total = total + position:dot(target)
end
print(math.floor(total / 1000))
