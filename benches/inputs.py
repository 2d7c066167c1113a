"""Makes the files that the everyday jobs read."""

import json
import random
from pathlib import Path


def write_all(folder: Path) -> None:
    chance = random.Random(1)
    words = ["".join(chance.choices("abcdefghijklmnop", k=chance.randint(3, 12))) for _ in range(3000)]
    with open(folder / "access.log", "w") as log:
        for second in range(500_000):
            clock = f"2024-03-{1 + second // 86400:02}T{second // 3600 % 24:02}:{second // 60 % 60:02}"
            host = f"10.{chance.randrange(8)}.{chance.randrange(32)}.{chance.randrange(64)}"
            verb, status = chance.choice(["GET", "GET", "POST"]), chance.choice([200, 200, 200, 304, 404, 500, 503])
            print(clock, host, verb, f"/api/{chance.choice(words)}", status, chance.randrange(9000), file=log)
    with open(folder / "orders.csv", "w") as orders:
        print("order,part,count,price", file=orders)
        for number in range(250_000):
            print(number, chance.choice(words), chance.randint(1, 99), chance.randint(1, 9999) / 100, sep=",", file=orders)
    with open(folder / "devices.json", "w") as devices:
        devices.write("[")
        for number in range(100_000):
            readings = [chance.randrange(4096) for _ in range(8)]
            device = {"name": f"{chance.choice(words)}-{number}", "online": chance.random() < 0.5, "readings": readings}
            devices.write(("," if number else "") + json.dumps(device))
        devices.write("]")
    (folder / "image.bin").write_bytes(chance.randbytes(4 << 20))
