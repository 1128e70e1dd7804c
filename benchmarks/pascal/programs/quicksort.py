SIZE = 300000
a = [0] * SIZE


def sort(low, high):
    i, j = low, high
    pivot = a[(low + high) // 2]
    while i <= j:
        while a[i] < pivot:
            i += 1
        while a[j] > pivot:
            j -= 1
        if i <= j:
            a[i], a[j] = a[j], a[i]
            i += 1
            j -= 1
    if low < j:
        sort(low, j)
    if i < high:
        sort(i, high)


def main():
    seed = 1
    for i in range(SIZE):
        seed = (seed * 1021 + 24631) % 1000003
        a[i] = seed
    sort(0, SIZE - 1)
    checksum = 0
    for i in range(SIZE):
        checksum = (checksum * 31 + a[i]) % 1000003
    print(checksum)


main()
