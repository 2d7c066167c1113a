import struct
import sys
from pathlib import Path


def total(data: bytes) -> int:
    result = 0
    for _time, channel, _flags, value, _sequence in struct.iter_unpack("<IHHiI", data):
        result += value + channel
    return result


print(total(Path(sys.argv[1]).read_bytes()))
