def main() -> None:
    for code in range(400000, 0, -1):
        print(f"{code:>7} {code:#08x} {code & 0xFF:08b} {code * 3.3 / 4096:10.3f} V")


main()
