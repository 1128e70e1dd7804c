N = 250


def multiply(a, b, c):
    for i in range(N):
        for j in range(N):
            total = 0.0
            for k in range(N):
                total += a[i][k] * b[k][j]
            c[i][j] = total


def main():
    a = [[(i + j) / 4 for j in range(1, N + 1)] for i in range(1, N + 1)]
    b = [[(i - 2 * j) / 8 for j in range(1, N + 1)] for i in range(1, N + 1)]
    c = [[0.0] * N for _ in range(N)]
    multiply(a, b, c)
    print(f"{sum(c[i][i] for i in range(N)):.5f}")


main()
