seed = 7


def random(limit):
    global seed
    seed = (seed * 1103 + 12345) % 1000003
    return seed % limit


def make_word():
    onsets = ["b", "st", "k", "m", "tr", "l", "sh", "p"]
    vowels = ["a", "e", "i", "ou", "o"]
    word = ""
    for _ in range(1 + random(3)):
        word += onsets[random(8)] + vowels[random(5)]
    return word


def make_line(words):
    return " ".join([make_word() for _ in range(words)])


def count(counts, key):
    counts[key] = counts.get(key, 0) + 1


def commonest(counts):
    best = ""
    most = 0
    for key, n in counts.items():
        if n > most or n == most and key < best:
            best = key
            most = n
    return f"{len(counts)} kinds, {best} {most} times"


def main():
    words = {}
    pairs = {}
    trigrams = {}
    labels = {}
    for number in range(20000):
        line = make_line(10)
        previous = "^"
        for word in line.split(" "):
            count(words, word)
            if len(word) < 4 and len(previous) < 4:
                count(pairs, previous + " " + word)
            count(labels, f"{len(word)}:{number % 50}")
            previous = word
        for at in range(len(line) - 2):
            if at % 4 == 0:
                count(trigrams, line[at : at + 3])
    for counts in [words, pairs, trigrams, labels]:
        print(commonest(counts))


main()
