def main() -> None:
    text = "the quick brown fox jumps over the lazy dog"
    vowels = 0
    for _ in range(150000):
        reversed_ = ""
        for i in range(len(text)):
            c = text[i]
            if c in "aeiou":
                vowels += 1
            reversed_ = c + reversed_
        text = reversed_
    print(vowels, text)


main()
