import re
import sys


def main(folder: str) -> None:
    failures: dict[str, int] = {}
    pattern = re.compile(r"(?P<host>\d+\.\d+)\.\d+\.\d+ \w+ \S+ 5\d\d")
    with open(f"{folder}/access.log") as file:
        for line in file:
            if found := pattern.search(line):
                failures[found["host"]] = failures.get(found["host"], 0) + 1
    print(len(failures), sum(failures.values()))


main(sys.argv[1])
