import sys
import zlib
from pathlib import Path

print(zlib.crc32(Path(sys.argv[1]).read_bytes()))
