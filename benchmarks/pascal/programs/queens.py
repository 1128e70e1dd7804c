N = 12
column = [True] * (N + 1)
rising = [True] * (2 * N + 1)
falling = [True] * (2 * N + 1)
solutions = 0


def place(row):
    global solutions
    for c in range(1, N + 1):
        if column[c] and rising[row + c] and falling[row - c + N]:
            if row == N:
                solutions += 1
            else:
                column[c] = rising[row + c] = falling[row - c + N] = False
                place(row + 1)
                column[c] = rising[row + c] = falling[row - c + N] = True


place(1)
print(solutions)
