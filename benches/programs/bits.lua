state = 0x2545F491
ones = 0
turn = 0
while turn < 300000 do
  state = state ~ ((state << 13) & 0xFFFFFFFF)
  state = state ~ (state >> 17)
  state = state ~ ((state << 5) & 0xFFFFFFFF)
  rest = state
  while rest ~= 0 do
    rest = rest & (rest - 1)
    ones = ones + 1
  end
  turn = turn + 1
end
print(ones)
