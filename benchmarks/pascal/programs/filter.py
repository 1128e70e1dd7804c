import sys


def main():
    # Buffered even where PYTHONUNBUFFERED is set.
    sys.stdout.reconfigure(write_through=False)
    write = sys.stdout.write
    words = 0
    for line in sys.stdin:
        in_word = False
        for c in line.rstrip("\n"):
            if c == " ":
                in_word = False
            elif not in_word:
                in_word = True
                words += 1
                if "a" <= c <= "z":
                    c = chr(ord(c) - 32)
            write(c)
        write("\n")
    print(words)


main()
