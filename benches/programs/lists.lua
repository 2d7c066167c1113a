local n = 4000
local xs = {}
for i = 0, n - 1 do xs[#xs + 1] = i * 7919 % 10007 end
for i = 2, n do
  local item = xs[i]
  local j = i
  while j > 1 and xs[j - 1] > item do
    xs[j] = xs[j - 1]
    j = j - 1
  end
  xs[j] = item
end
local sum = 0
for i = 1, n do sum = (sum * 31 + xs[i]) % 1000003 end
print(sum)
