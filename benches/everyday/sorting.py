import sys


def main(folder: str) -> None:
    with open(f"{folder}/orders.csv") as file:
        rows = [line.split(",") for line in file.read().splitlines()[1:]]
    rows.sort(key=lambda row: (row[1], -int(row[2])))
    for row in rows:
        print(" ".join(row))


main(sys.argv[1])
