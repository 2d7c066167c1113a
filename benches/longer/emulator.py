HALT, LOAD, ADD, SUB, XOR, SHIFT, READ, WRITE, AND, JUMP_IF, INCREASE = range(11)


def three(op, d, a, b):
    return op << 12 | d << 9 | a << 6 | b << 3


def small(op, d, value):
    return op << 12 | d << 9 | value & 0x1FF


def assemble():
    return [
        small(LOAD, 1, 255), small(LOAD, 2, 1), small(LOAD, 7, 256),
        three(AND, 3, 0, 1), three(ADD, 3, 3, 7), three(READ, 4, 3, 0),
        three(XOR, 4, 4, 0), three(SHIFT, 5, 4, 2), three(ADD, 6, 6, 5),
        three(SUB, 4, 6, 4), three(WRITE, 4, 3, 0), small(INCREASE, 0, 1),
        small(JUMP_IF, 0, 3), small(HALT, 0, 0),
    ]


def run(memory, registers):
    pc = 0
    steps = 0
    while True:
        instruction = memory[pc]
        op = instruction >> 12
        d = instruction >> 9 & 7
        a = instruction >> 6 & 7
        b = instruction >> 3 & 7
        pc += 1
        steps += 1
        if op == HALT:
            return steps
        elif op == LOAD:
            registers[d] = instruction & 0x1FF
        elif op == ADD:
            registers[d] = (registers[a] + registers[b]) & 0xFFFF
        elif op == SUB:
            registers[d] = (registers[a] - registers[b]) & 0xFFFF
        elif op == XOR:
            registers[d] = registers[a] ^ registers[b]
        elif op == SHIFT:
            registers[d] = (registers[a] << registers[b]) & 0xFFFF
        elif op == READ:
            registers[d] = memory[registers[a]]
        elif op == WRITE:
            memory[registers[a]] = registers[d]
        elif op == AND:
            registers[d] = registers[a] & registers[b]
        elif op == JUMP_IF:
            if registers[d] != 0:
                pc = instruction & 0x1FF
        elif op == INCREASE:
            registers[d] = (registers[d] + (instruction & 0x1FF)) & 0xFFFF


def main():
    memory = assemble()
    memory += [0] * (512 - len(memory))
    registers = [0] * 8
    steps = sum(run(memory, registers) for _ in range(5))
    print(steps, registers[6], memory[300])


main()
