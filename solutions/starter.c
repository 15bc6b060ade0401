// A place to start: water the squares around each T-Rex in turn.
#include <stdio.h>

enum { LARGEST = 500 };

int taken[LARGEST][LARGEST], rexes[LARGEST][2], drops[4 * LARGEST][2];

int main(void) {
  int size, drops_per_hour, count;
  if (scanf("%d %d %d", &size, &drops_per_hour, &count) != 3) return 1;
  for (int row = 0; row < size; row++)
    for (int column = 0; column < size; column++)
      if (scanf("%d", &taken[row][column]) != 1) return 1;
  for (int rex = 0; rex < count; rex++) {
    int column, row;
    if (scanf("%d %d", &column, &row) != 2) return 1;
    rexes[rex][0] = column;
    rexes[rex][1] = row;
    taken[row][column] = 1;
  }

  const int steps[4][2] = {{0, -1}, {-1, 0}, {1, 0}, {0, 1}};
  int length = 0;
  for (int rex = 0; rex < count; rex++)
    for (int step = 0; step < 4; step++) {
      int x = rexes[rex][0] + steps[step][0], y = rexes[rex][1] + steps[step][1];
      if (x < 0 || y < 0 || x >= size || y >= size || taken[y][x]) continue;
      taken[y][x] = 1;
      drops[length][0] = x;
      drops[length][1] = y;
      length++;
    }

  printf("%d\n", length);
  for (int drop = 0; drop < length; drop++) printf("%d %d\n", drops[drop][0], drops[drop][1]);
  return 0;
}
