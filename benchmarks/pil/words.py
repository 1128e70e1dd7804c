def main() -> None:
    total = 0
    for round_ in range(1, 200001):
        rest = "the quick brown fox jumps over the lazy dog " + str(round_)
        line = ""
        while rest:
            word, _, rest = rest.partition(" ")
            line += word[:1].upper() + word[1:] + " "
        total += len(line) + line.find("Lazy") + 1
    print(total)


main()
