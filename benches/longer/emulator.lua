local HALT, LOAD, ADD, SUB, XOR, SHIFT = 0, 1, 2, 3, 4, 5
local READ, WRITE, AND, JUMP_IF, INCREASE = 6, 7, 8, 9, 10

local function three(op, d, a, b) return op << 12 | d << 9 | a << 6 | b << 3 end
local function small(op, d, value) return op << 12 | d << 9 | value & 0x1FF end

local function assemble()
  return {
    small(LOAD, 1, 255), small(LOAD, 2, 1), small(LOAD, 7, 256),
    three(AND, 3, 0, 1), three(ADD, 3, 3, 7), three(READ, 4, 3, 0),
    three(XOR, 4, 4, 0), three(SHIFT, 5, 4, 2), three(ADD, 6, 6, 5),
    three(SUB, 4, 6, 4), three(WRITE, 4, 3, 0), small(INCREASE, 0, 1),
    small(JUMP_IF, 0, 3), small(HALT, 0, 0),
  }
end

local function run(memory, registers)
  local pc = 1
  local steps = 0
  while true do
    local instruction = memory[pc]
    local op = instruction >> 12
    local d = (instruction >> 9 & 7) + 1
    local a = (instruction >> 6 & 7) + 1
    local b = (instruction >> 3 & 7) + 1
    pc = pc + 1
    steps = steps + 1
    if op == HALT then
      return steps
    elseif op == LOAD then
      registers[d] = instruction & 0x1FF
    elseif op == ADD then
      registers[d] = (registers[a] + registers[b]) & 0xFFFF
    elseif op == SUB then
      registers[d] = (registers[a] - registers[b]) & 0xFFFF
    elseif op == XOR then
      registers[d] = registers[a] ~ registers[b]
    elseif op == SHIFT then
      registers[d] = (registers[a] << registers[b]) & 0xFFFF
    elseif op == READ then
      registers[d] = memory[registers[a] + 1]
    elseif op == WRITE then
      memory[registers[a] + 1] = registers[d]
    elseif op == AND then
      registers[d] = registers[a] & registers[b]
    elseif op == JUMP_IF then
      if registers[d] ~= 0 then pc = (instruction & 0x1FF) + 1 end
    elseif op == INCREASE then
      registers[d] = (registers[d] + (instruction & 0x1FF)) & 0xFFFF
    end
  end
end

local function main()
  local memory = assemble()
  while #memory < 512 do memory[#memory + 1] = 0 end
  local registers = {0, 0, 0, 0, 0, 0, 0, 0}
  local steps = 0
  for _ = 1, 5 do steps = steps + run(memory, registers) end
  print(steps .. " " .. registers[7] .. " " .. memory[301])
end
main()
