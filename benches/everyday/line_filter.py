import sys


def main(folder: str) -> None:
    with open(f"{folder}/access.log") as file:
        for line in file:
            line = line.strip()
            if " POST " in line and not line.endswith("0"):
                print(line.replace("/api/", "/").upper())


main(sys.argv[1])
