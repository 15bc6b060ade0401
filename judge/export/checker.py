#!/usr/bin/python3
"""Blackout's checker for CMS: checker input answer output.

It gives the same results as checker.cpp. It is a script so that the task can be imported with nothing to compile:
where CMS finds no checker, it compares outputs with diff and says nothing.
"""
import heapq
import re
import sys

MAX_FILE_BYTES, MAX_SIZE, MAX_REXES, NEVER = 8 << 20, 500, 500, 1 << 30
NO_BREAK_SPACES = (b"\xc2\xa0", b"\xe2\x80\x87", b"\xe2\x80\xaf", b"\xa0")
NUMBER = re.compile(rb"\+?0*([0-9]{1,6})")


class Fault(Exception):
    pass


def decode(raw):
    """The file as UTF-8 without a byte-order mark."""
    if raw.startswith(b"\xef\xbb\xbf"):
        return raw[3:]
    if len(raw) % 2:
        return raw
    if raw.startswith((b"\xff\xfe", b"\xfe\xff")):
        return raw.decode("utf-16", "replace").encode()
    for name, high, low in (("utf-16-be", raw[0::2], raw[1::2]), ("utf-16-le", raw[1::2], raw[0::2])):
        if len(raw) >= 4 and not any(high) and all(low):
            return raw.decode(name).encode()
    return raw


class Reader:
    def __init__(self, path):
        try:
            with open(path, "rb") as file:
                raw = file.read(MAX_FILE_BYTES + 1)
        except OSError:
            raise Fault("the file cannot be opened")
        if len(raw) > MAX_FILE_BYTES:
            raise Fault("the file is larger than 8 MiB")
        self.text = decode(raw).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        for space in NO_BREAK_SPACES:
            self.text = self.text.replace(space, b" ")
        self.words = re.finditer(rb"[^ \t\n]+", self.text)
        self.word = None

    def fault(self, message):
        line = 1 + self.text.count(b"\n", 0, self.word.start() if self.word else None)
        return Fault(f"line {line}: {message}")

    def number(self, what, least, most):
        self.word = next(self.words, None)
        digits = self.word and NUMBER.fullmatch(self.word[0])
        if not digits or not least <= int(digits[1]) <= most:
            raise self.fault(f"expected {what} ({least} to {most})")
        return int(digits[1])

    def square(self, size):
        column = self.number("a column", 0, size - 1)
        return self.number("a row", 0, size - 1) * size + column

    def end(self):
        self.word = next(self.words, None)
        if self.word:
            raise self.fault("expected the end of the file")


def read_park(reader):
    size = reader.number("the size", 1, MAX_SIZE)
    drops_per_hour = reader.number("the drops per hour", 1, size * size)
    count = reader.number("the number of T-Rexes", 0, MAX_REXES)
    obstacles = [reader.number("a square", 0, 1) for _ in range(size * size)]
    rexes = []
    for _ in range(count):
        rexes.append(reader.square(size))
        if obstacles[rexes[-1]]:
            raise reader.fault("a T-Rex is on an obstacle")
    reader.end()
    return size, drops_per_hour, obstacles, rexes


def escapable_cells(size, obstacles, wet_at):
    """The cells from which a T-Rex escapes. One search from the border serves all, which keeps large parks quick."""
    # For each cell, the last hour at which a T-Rex can stand there and still get out.
    border = [cell for cell in range(size * size) if {cell // size, cell % size} & {0, size - 1}]
    latest = {cell: NEVER for cell in border if not obstacles[cell]}
    queue = [(-NEVER, cell) for cell in latest]
    while queue:
        negated, cell = heapq.heappop(queue)
        # It must step onto this cell before the water lands, and so stand beside it an hour before that.
        hour = min(-negated, wet_at[cell] - 1) - 1
        # A step that wraps round a row reaches a border cell, which is never improved.
        for beside in (cell - size, cell - 1, cell + 1, cell + size):
            if 0 <= beside < size * size and not obstacles[beside] and hour > latest.get(beside, -1):
                latest[beside] = hour
                heapq.heappush(queue, (-hour, beside))
    return latest


def count_captured(park, plan):
    size, drops_per_hour, obstacles, rexes = park
    wet_at = [NEVER] * (size * size)
    for drop in range(plan.number("the number of drops", 0, size * size)):
        cell = plan.square(size)
        if wet_at[cell] != NEVER:
            raise plan.fault("a square is named twice")
        wet_at[cell] = drop // drops_per_hour + 1
    plan.end()
    escapable = escapable_cells(size, obstacles, wet_at)
    return sum(rex not in escapable for rex in rexes)


def broken_test(message):
    print("FAIL", message, file=sys.stderr)
    return 3


def main(paths):
    if len(paths) < 3:
        return broken_test("expected three arguments")
    reading = "input"
    try:
        park = read_park(Reader(paths[0]))
        reading = "answer"
        best = count_captured(park, Reader(paths[1]))
    except Fault as fault:
        return broken_test(f"{reading}, {fault}")
    try:
        captured = count_captured(park, Reader(paths[2]))
        share, message = 1 if captured >= best else captured / best, f"captured {captured}, the reference {best}"
    except Fault as fault:
        share, message = 0, fault
    print(f"{share:.12g}")
    print(message, file=sys.stderr)
    return 0


sys.exit(main(sys.argv[1:]))
