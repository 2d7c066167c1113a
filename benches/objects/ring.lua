local Task = {}
Task.__index = Task
local function new_task(priority) return setmetatable({ priority = priority, work = 0, next = false }, Task) end
function Task:run(other) self.work = (self.work + self.priority + other.work) % 1009 end

local first = new_task(0)
local last = first
for n = 1, 499 do
  last.next = new_task(n % 7)
  last = last.next
end
last.next = first
for _ = 1, 10000 do
  local task = first.next
  while task ~= first do
    task:run(task.next)
    task = task.next
  end
end
print(first.next.work + last.work)
