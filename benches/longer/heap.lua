local floor = math.floor
local Heap = {}
Heap.__index = Heap

function Heap.new() return setmetatable({items = {}, size = 0}, Heap) end
function Heap:is_empty() return self.size == 0 end
function Heap:parent(at) return floor(at / 2) end
function Heap:left(at) return 2 * at end
function Heap:less(a, b) return self.items[a] < self.items[b] end

function Heap:swap(a, b)
  local items = self.items
  items[a], items[b] = items[b], items[a]
end

function Heap:add(item)
  self.size = self.size + 1
  local at = self.size
  self.items[at] = item
  while at > 1 and self:less(at, self:parent(at)) do
    self:swap(at, self:parent(at))
    at = self:parent(at)
  end
end

function Heap:take()
  local least = self.items[1]
  self:swap(1, self.size)
  self.size = self.size - 1
  local at = 1
  while self:left(at) <= self.size do
    local child = self:left(at)
    if child < self.size and self:less(child + 1, child) then child = child + 1 end
    if not self:less(child, at) then break end
    self:swap(at, child)
    at = child
  end
  return least
end

local function sorted_sum(count)
  local heap = Heap.new()
  for i = 0, count - 1 do heap:add(i * 7919 % 100003) end
  local sum = 0
  while not heap:is_empty() do sum = (sum * 31 + heap:take()) % 1000003 end
  return sum
end

local function simulate(events)
  local heap = Heap.new()
  for i = 0, 99 do heap:add(i) end
  local now = 0
  for i = 0, events - 1 do
    now = heap:take()
    heap:add(now + i * 31 % 97 + 1)
  end
  return now
end

print(sorted_sum(40000))
print(simulate(60000))
