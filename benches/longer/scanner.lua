local function is_digit(c) return c >= "0" and c <= "9" end
local function is_letter(c) return c >= "a" and c <= "z" or c == "_" end

local function scan(text)
  local tokens = {}
  local at = 1
  while at <= #text do
    local c = text:sub(at, at)
    if c == " " or c == "\n" then
      at = at + 1
    elseif is_digit(c) then
      local number = 0
      while is_digit(text:sub(at, at)) do
        number = number * 10 + text:byte(at) - 48
        at = at + 1
      end
      tokens[#tokens + 1] = number
    elseif is_letter(c) then
      local start = at
      while is_letter(text:sub(at, at)) do at = at + 1 end
      tokens[#tokens + 1] = text:sub(start, at - 1)
    else
      tokens[#tokens + 1] = c
      at = at + 1
    end
  end
  return tokens
end

local function evaluate(tokens, names)
  local at = 1
  local terms
  local function atom()
    local token = tokens[at]
    at = at + 1
    if token == "(" then
      local value = terms()
      at = at + 1
      return value
    end
    return names[token] or token
  end
  local function factors()
    local value = atom()
    while tokens[at] == "*" do
      at = at + 1
      value = value * atom() % 10007
    end
    return value
  end
  function terms()
    local value = factors()
    while tokens[at] == "+" do
      at = at + 1
      value = value + factors()
    end
    return value
  end
  local total = 0
  while at <= #tokens do
    total = (total + terms()) % 1000003
    at = at + 1
  end
  return total
end

local lines = {}
for i = 0, 1999 do
  lines[i + 1] = ("(width + %d) * row_count + %d * (height + 12 * (width + %d));\n"):format(i, i * 37, i % 9)
end
local source = table.concat(lines)
local result = 0
for round = 0, 11 do
  result = result + evaluate(scan(source), {width = round, height = 480, row_count = 25})
end
print(result)
