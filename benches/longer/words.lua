local seed = 7
local function random(limit)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % limit
end

local function make_word()
  local onsets = {"b", "st", "k", "m", "tr", "l", "sh", "p"}
  local vowels = {"a", "e", "i", "ou", "o"}
  local word = ""
  for _ = 1, 1 + random(3) do
    word = word .. onsets[random(8) + 1] .. vowels[random(5) + 1]
  end
  return word
end

local function make_line(words)
  local parts = {}
  for i = 1, words do
    parts[i] = make_word()
  end
  return table.concat(parts, " ")
end

local function count(counts, key)
  counts[key] = (counts[key] or 0) + 1
end

local function commonest(counts)
  local best, most, kinds = "", 0, 0
  for key, n in pairs(counts) do
    kinds = kinds + 1
    if n > most or n == most and key < best then
      best = key
      most = n
    end
  end
  return kinds .. " kinds, " .. best .. " " .. most .. " times"
end

local function main()
  local words = {}
  local couples = {}
  local trigrams = {}
  local labels = {}
  for number = 0, 19999 do
    local line = make_line(10)
    local previous = "^"
    for word in line:gmatch("%S+") do
      count(words, word)
      if #word < 4 and #previous < 4 then
        count(couples, previous .. " " .. word)
      end
      count(labels, #word .. ":" .. number % 50)
      previous = word
    end
    for at = 0, #line - 3 do
      if at % 4 == 0 then count(trigrams, line:sub(at + 1, at + 3)) end
    end
  end
  for _, counts in ipairs({words, couples, trigrams, labels}) do
    print(commonest(counts))
  end
end
main()
