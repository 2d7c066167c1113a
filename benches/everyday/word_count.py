import collections
import sys


def main(folder: str) -> None:
    with open(f"{folder}/access.log") as file:
        counts = collections.Counter(file.read().lower().split())
    for word, count in counts.most_common(10):
        print(count, word)


main(sys.argv[1])
