def main() -> None:
    total = 0
    for i in range(1, 6000001):
        total = (total * 31 + i) % 1000003
        if i % 3 == 0:
            total += i // 7
    print(total)


main()
