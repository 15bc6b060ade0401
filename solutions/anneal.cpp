// The annealing solver in C++, for contest systems that have no Node. docs/solvers.md explains the method.
// It is meant for contest sizes: beyond S = 30 or T = 12 it prints the empty plan.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <vector>

// One word a row. Row r is at index r + 1, so that its neighbours always exist.
using Board = std::array<uint32_t, 34>;

struct Pen {
  unsigned group; // a bit for each T-Rex
  Board wall, region;
  int cost, overrun;
};

const int STEPS = 600000;
int size, dropsPerHour, stepsLeft = STEPS;
Board inland, rim, start;
std::vector<std::array<int, 2>> rexes;

int below(int bound) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return int((state >> 32) * bound >> 32);
}

uint32_t around(const Board &board, int y) { return board[y] << 1 | board[y] >> 1 | board[y - 1] | board[y + 1]; }

// Floods from `start`, and trims the wall to what is touched. Gives up once the cost passes `limit`.
bool flood(Pen &pen, int limit, std::vector<std::array<int, 2>> *drops = nullptr) {
  Board dry{}, unwatered{}, region = start, touched{}, next{};
  for (int y = 1; y <= 32; y++) {
    dry[y] = inland[y] & ~(pen.wall[y] & ~start[y]);
    unwatered[y] = (inland[y] | rim[y]) & ~dry[y];
  }
  int length = 0, summed = 0;
  pen.overrun = 0;
  for (uint32_t hour = 1, moved = 1; moved; hour++) {
    uint32_t rows = 0;
    moved = 0;
    for (int y = 1; y <= 32; y++) {
      uint32_t reach = around(region, y);
      next[y] = region[y] | (reach & dry[y]);
      moved |= next[y] ^ region[y];
      uint32_t bits = touched[y] = reach & unwatered[y];
      unwatered[y] &= ~reach;
      // A count of bits that the compiler can vectorise.
      bits -= bits >> 1 & 0x55555555;
      bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
      bits = (bits + (bits >> 4)) & 0x0f0f0f0f;
      bits += bits >> 8;
      rows += (bits + (bits >> 16)) & 63;
    }
    region = next;
    for (int y = 1; drops && y <= size; y++)
      for (uint32_t bits = touched[y]; bits; bits &= bits - 1) drops->push_back({__builtin_ctz(bits), y - 1});
    length += rows;
    int behind = std::max(0, length - dropsPerHour * int(hour));
    pen.overrun = std::max(pen.overrun, behind);
    summed += behind;
    pen.cost = 150 * pen.overrun + 30 * summed + 4 * length;
    if (pen.cost > limit) return false;
  }
  pen.region = region;
  for (int y = 1; y <= 32; y++) pen.wall[y] = inland[y] & ~dry[y] & ~unwatered[y];
  return true;
}

void mutate(Pen &pen) {
  static const int DX[] = {1, 0, -1, 0, 1, 1, -1, -1}, DY[] = {0, 1, 0, -1, 1, -1, 1, -1};
  auto add = [&](int x, int y) {
    if (x < 0 || x >= size || y < 1 || y > size || !((pen.region[y] & ~start[y]) >> x & 1)) return false;
    pen.wall[y] |= 1u << x;
    return true;
  };
  int spots[900], count = 0;
  for (int y = 2; y < size; y++)
    for (uint32_t bits = pen.wall[y]; bits; bits &= bits - 1) spots[count++] = y * 32 + __builtin_ctz(bits);
  for (int attempt = 0; attempt < 20; attempt++) {
    int kind = count ? below(100) : below(25), way = below(8), spot = count ? spots[below(count)] : 0;
    int x = spot % 32, y = spot / 32;
    if (kind < 4) {
      if (add(below(size), 1 + below(size))) return;
    } else if (kind < 30) { // a ray from the border, or from the wall
      if (kind < 25) {
        x = below(size), y = 1 + below(2) * (size - 1);
        if (below(2)) x = below(2) * (size - 1), y = 1 + below(size);
      }
      int length = 1 + below(below(2) ? 6 : size), drawn = 0;
      while (drawn < length && add(x += DX[way], y += DY[way])) drawn++;
      if (drawn) return;
    } else if (kind < 55) { // pull the wall in
      if (add(x + DX[way % 4], y + DY[way % 4])) return;
    } else if (kind < 70) { // slide a square, or drop it
      pen.wall[y] &= ~(1u << x);
      if (kind < 63) pen.wall[y + DY[way]] |= 1u << (x + DX[way]);
      return;
    } else { // push a square or a stretch out, or shift a stretch
      int reach = kind < 86 ? 1 : 5, left = std::max(1, x - below(reach)), right = std::min(size - 2, x + below(reach));
      int top = std::max(2, y - below(reach)), bottom = std::min(size - 1, y + below(reach));
      Board part{};
      for (y = top; y <= bottom; y++) pen.wall[y] ^= part[y] = pen.wall[y] & ((2u << right) - (1u << left));
      for (y = top - 1; y <= bottom + 1; y++) {
        uint32_t from = part[y - DY[way % 4]], shifted = way % 4 == 0 ? from << 1 : way % 4 == 2 ? from >> 1 : from;
        pen.wall[y] |= kind < 92 ? around(part, y) & ~pen.region[y] & ~part[y] : shifted;
      }
      return;
    }
  }
}

void load(Pen &pen) {
  start = {};
  for (size_t rex = 0; rex < rexes.size(); rex++)
    if (pen.group >> rex & 1) start[rexes[rex][1] + 1] |= 1u << rexes[rex][0];
  flood(pen, 1 << 30);
}

void anneal(Pen &pen, int steps) {
  load(pen);
  for (int step = 0; step < steps && pen.overrun > 0 && stepsLeft-- > 0; step++) {
#ifdef STOP_SECONDS // Where the time limit matters more than the same plan on every machine.
    if (step % 256 == 0 && clock() > STOP_SECONDS * CLOCKS_PER_SEC) stepsLeft = 0;
#endif
    Pen trial = pen;
    mutate(trial);
    double temperature = 38 - 26.0 * step / steps;
    if (flood(trial, pen.cost - int(temperature * std::log((below(1024) + 0.5) / 1024)))) pen = trial;
  }
}

// Races walls for every group of `count` T-Rexes. On success `best` is one that can be built.
bool penGroupOf(int count, Pen &best) {
  auto cheaper = [](const Pen &a, const Pen &b) { return a.cost < b.cost; };
  std::vector<Pen> closest;
  for (unsigned group = 1; group < 1u << rexes.size(); group++)
    if (__builtin_popcount(group) == count) load(closest.emplace_back(Pen{group, best.wall, {}, 0, 0}));
  for (int round = 0; stepsLeft > 0; round++) {
    std::stable_sort(closest.begin(), closest.end(), cheaper);
    std::vector<Pen> field = closest;
    if (round > 0) field.resize(27);
    for (size_t at = 0; round > 0 && at < field.size(); at++)
      field[at] = {closest[below(1 + below(1 + below(closest.size())))].group, {}, {}, 0, 0};
    for (int steps = round ? 1000 : 400; !field.empty(); steps *= 3) {
      for (Pen &pen : field) {
        anneal(pen, steps);
        if (pen.overrun == 0) return best = pen, true;
        for (Pen &known : closest)
          if (known.group == pen.group && pen.cost < known.cost) known = pen;
      }
      std::stable_sort(field.begin(), field.end(), cheaper);
      field.resize(field.size() / 3);
    }
  }
  return false;
}

int main() {
  int count;
  if (scanf("%d %d %d", &size, &dropsPerHour, &count) != 3) return 1;
  if (size > 30 || count > 12) return puts("0"), 0;
  for (int y = 1, obstacle; y <= size; y++)
    for (int x = 0; x < size && scanf("%d", &obstacle) == 1; x++)
      (x == 0 || y == 1 || x == size - 1 || y == size ? rim : inland)[y] |= uint32_t(!obstacle) << x;
  for (int column, row; count-- && scanf("%d %d", &column, &row) == 2;)
    if (inland[row + 1] >> column & 1) rexes.push_back({column, row});

  Pen best{};
  for (int wanted = 1; wanted <= int(rexes.size()) && penGroupOf(wanted, best);) wanted++;
  std::vector<std::array<int, 2>> drops;
  load(best);
  flood(best, 1 << 30, &drops);
  printf("%zu\n", drops.size());
  for (auto [column, row] : drops) printf("%d %d\n", column, row);
}
