local lengths = {[1] = 1}
local longest = 0
for start = 2, 99999 do
  local path = {}
  local n = start
  while not lengths[n] do
    path[#path + 1] = n
    n = n % 2 == 0 and n // 2 or 3 * n + 1
  end
  local length = lengths[n]
  while #path > 0 do
    length = length + 1
    lengths[table.remove(path)] = length
  end
  longest = math.max(longest, length)
end
print(longest)
