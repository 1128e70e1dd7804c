def main(size=1000000):
    composite = [False] * (size + 1)
    for _ in range(5):
        for i in range(2, size + 1):
            composite[i] = False
        count = 0
        for i in range(2, size + 1):
            if not composite[i]:
                count += 1
                k = i + i
                while k <= size:
                    composite[k] = True
                    k += i
    print(count)


main()
