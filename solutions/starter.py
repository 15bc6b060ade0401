"""A place to start: water the squares around each T-Rex in turn."""

import sys


def main() -> None:
    numbers = map(int, sys.stdin.read().split())
    size, _drops_per_hour, count = next(numbers), next(numbers), next(numbers)
    taken = [[next(numbers) for _ in range(size)] for _ in range(size)]
    rexes = [(next(numbers), next(numbers)) for _ in range(count)]
    for column, row in rexes:
        taken[row][column] = 1

    drops: list[tuple[int, int]] = []
    for column, row in rexes:
        for x, y in (column, row - 1), (column - 1, row), (column + 1, row), (column, row + 1):
            if 0 <= x < size and 0 <= y < size and not taken[y][x]:
                taken[y][x] = 1
                drops.append((x, y))

    print(len(drops))
    for column, row in drops:
        print(column, row)


main()
