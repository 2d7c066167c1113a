import sys
from pathlib import Path

from construct import GreedyRange, Int16ul, Int32sl, Int32ul, Struct

SAMPLE = Struct("time" / Int32ul, "channel" / Int16ul, "flags" / Int16ul, "value" / Int32sl, "sequence" / Int32ul)

samples = GreedyRange(SAMPLE).parse(Path(sys.argv[1]).read_bytes())
print(sum(sample.value + sample.channel for sample in samples))
