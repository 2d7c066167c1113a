local function counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end

local function compose(f, g) return function(x) return f(g(x)) end end

local sum = 0
for i = 0, 199999 do
  local advance = counter(i % 5)
  local both = compose(function(x) return x + advance() end, function(x) return x * 2 end)
  for j = 0, 4 do sum = sum + both(j) end
end
print(sum)
