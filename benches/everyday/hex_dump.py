import sys


def main(folder: str) -> None:
    with open(f"{folder}/image.bin", "rb") as file:
        data = file.read()
    for offset in range(0, len(data), 16):
        row = data[offset : offset + 16]
        digits = " ".join(f"{b:02x}" for b in row)
        letters = "".join(chr(b) if 32 <= b < 127 else "." for b in row)
        print(f"{offset:08x}  {digits:<47}  {letters}")


main(sys.argv[1])
