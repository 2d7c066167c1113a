import csv
import sys


def main(folder: str) -> None:
    totals: dict[str, float] = {}
    with open(f"{folder}/orders.csv") as file:
        for row in csv.DictReader(file):
            totals[row["part"]] = totals.get(row["part"], 0.0) + int(row["count"]) * float(row["price"])
    for part in sorted(totals):
        print(f"{part:<24}{totals[part]:>14,.2f}")


main(sys.argv[1])
