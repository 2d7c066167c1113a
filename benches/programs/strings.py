def main():
    counts = {}
    for round in range(400):
        line = ""
        for i in range(1000):
            line += f"w{(i * i + round) % 1999} "
        for word in line.split():
            if word in counts:
                counts[word] += 1
            else:
                counts[word] = 1
    letters = 0
    for word in counts:
        letters += len(word) * counts[word]
    print(f"{len(counts)} {letters}")


main()
