import sys
import zlib


def main(folder: str) -> None:
    with open(f"{folder}/image.bin", "rb") as file:
        data = file.read()
    for index in range(len(data) // 32):
        block = data[32 * index : 32 * index + 32]
        print(f":{index & 0xFFFF:04X}{block.hex().upper()}{-sum(block) & 0xFF:02X} {zlib.crc32(block):08X}")


main(sys.argv[1])
