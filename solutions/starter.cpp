// A place to start: water the squares around each T-Rex in turn.
#include <iostream>
#include <utility>
#include <vector>

int main() {
  int size, dropsPerHour, count;
  std::cin >> size >> dropsPerHour >> count;
  std::vector<std::vector<int>> taken(size, std::vector<int>(size));
  for (auto &row : taken)
    for (int &square : row) std::cin >> square;
  std::vector<std::pair<int, int>> rexes(count), drops;
  for (auto &[column, row] : rexes) {
    std::cin >> column >> row;
    taken[row][column] = 1;
  }

  const std::pair<int, int> steps[] = {{0, -1}, {-1, 0}, {1, 0}, {0, 1}};
  for (auto [column, row] : rexes)
    for (auto [across, down] : steps) {
      int x = column + across, y = row + down;
      if (x < 0 || y < 0 || x >= size || y >= size || taken[y][x]) continue;
      taken[y][x] = 1;
      drops.emplace_back(x, y);
    }

  std::cout << drops.size() << '\n';
  for (auto [column, row] : drops) std::cout << column << ' ' << row << '\n';
}
