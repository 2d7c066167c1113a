def main():
    state = 0x2545F491
    ones = 0
    turn = 0
    while turn < 300000:
        state ^= (state << 13) & 0xFFFFFFFF
        state ^= state >> 17
        state ^= (state << 5) & 0xFFFFFFFF
        rest = state
        while rest != 0:
            rest &= rest - 1
            ones += 1
        turn += 1
    print(ones)


main()
