import sys


def main(folder: str) -> None:
    totals: dict[str, int] = {}
    with open(f"{folder}/access.log") as file:
        for line in file:
            fields = line.split()
            totals[fields[4]] = totals.get(fields[4], 0) + int(fields[5])
    for status in sorted(totals):
        print(status, totals[status])


main(sys.argv[1])
