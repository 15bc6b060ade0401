// Kattis input validator: validator [S W T] < park. It takes only the clean form, with exit code 42.
#include <cstdio>
#include <cstdlib>
#include <vector>

const int MAX_SIZE = 500, MAX_REXES = 500;
int line = 1;

void require(bool holds, const char *expected) {
  if (holds) return;
  fprintf(stderr, "line %d: expected %s\n", line, expected);
  exit(43);
}

int number(int least, int most, char after) {
  int value = 0, digits = 0, next;
  while ((next = getchar()) >= '0' && next <= '9') {
    require(digits++ == 0 || value > 0, "no leading zero");
    value = value * 10 + (next - '0');
    require(value <= most, "a smaller number");
  }
  require(digits > 0 && value >= least, "a number in range");
  require(next == after, after == ' ' ? "one space" : "the end of the line");
  line += after == '\n';
  return value;
}

int main(int argc, char **argv) {
  int size = number(1, MAX_SIZE, ' '), dropsPerHour = number(1, size * size, ' '), count = number(0, MAX_REXES, '\n');
  if (argc == 4)
    require(size == atoi(argv[1]) && dropsPerHour == atoi(argv[2]) && count == atoi(argv[3]),
            "the subtask's S, W and T");
  std::vector<int> obstacles;
  for (int cell = 1; cell <= size * size; cell++) obstacles.push_back(number(0, 1, cell % size ? ' ' : '\n'));
  while (count--) {
    int column = number(0, size - 1, ' '), row = number(0, size - 1, '\n');
    require(!obstacles[row * size + column], "a T-Rex on an empty square");
  }
  require(getchar() == EOF, "the end of the file");
  return 42;
}
