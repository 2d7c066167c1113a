local counts = {}
for round = 0, 399 do
  local parts = {}
  for i = 0, 999 do parts[#parts + 1] = "w" .. (i * i + round) % 1999 .. " " end
  for word in table.concat(parts):gmatch("%S+") do
    if counts[word] then counts[word] = counts[word] + 1 else counts[word] = 1 end
  end
end
local words, letters = 0, 0
for word, count in pairs(counts) do
  words = words + 1
  letters = letters + #word * count
end
print(words .. " " .. letters)
