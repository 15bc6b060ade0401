// A stand-alone checker for Blackout. It replays both the contestant's plan and the jury's, and scores the ratio.
//
//   TESTLIB, DMOJ   checker input output answer
//   CMS             checker input answer output
//   KATTIS          checker input answer feedback_dir < output
//
// Choose one with -DPROTOCOL=CMS, say. Messages are ASCII, and never quote the output.
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

enum Protocol { TESTLIB, CMS, DMOJ, KATTIS };
#ifndef PROTOCOL
#define PROTOCOL TESTLIB
#endif
#ifndef KATTIS_POINTS
#define KATTIS_POINTS 20
#endif

using std::string;
using std::to_string;
using std::vector;

const size_t MAX_FILE_BYTES = 8 << 20;
const int MAX_SIZE = 500, MAX_REXES = 500, NEVER = 1 << 30;

struct Fault {
  string message;
  bool ofFormat;
};

// The file as UTF-8 without a byte-order mark. Of UTF-16, only what can matter is translated.
string decode(const string &raw) {
  if (raw.compare(0, 3, "\xEF\xBB\xBF") == 0) return raw.substr(3);
  if (raw.size() < 2 || raw.size() % 2) return raw;
  bool marked = raw.compare(0, 2, "\xFF\xFE") == 0 || raw.compare(0, 2, "\xFE\xFF") == 0;
  size_t high = raw[0] == (marked ? '\xFE' : '\0') ? 0 : 1;
  for (size_t at = 0; !marked && at < raw.size(); at++)
    if (raw.size() < 4 || (raw[at] == 0) != (at % 2 == high)) return raw;
  string text;
  for (size_t at = marked ? 2 : 0; at < raw.size(); at += 2) {
    int code = (unsigned char)raw[at + high] << 8 | (unsigned char)raw[at + 1 - high];
    text += code < 128 ? char(code) : code == 0xA0 || code == 0x2007 || code == 0x202F ? ' ' : '?';
  }
  return text;
}

class Reader {
  string text;
  size_t at = 0;
  int line = 1;

  size_t spaceLength() const {
    char next = text[at];
    if (next == ' ' || next == '\t' || next == '\r' || next == '\n' || next == '\xA0') return 1;
    if (next == '\xC2') return text.compare(at, 2, "\xC2\xA0") == 0 ? 2 : 0;
    return next == '\xE2' && (!text.compare(at, 3, "\xE2\x80\x87") || !text.compare(at, 3, "\xE2\x80\xAF")) ? 3 : 0;
  }

  void skipSpace() {
    for (size_t length; (length = spaceLength()) > 0; at += length)
      line += text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n');
  }

public:
  explicit Reader(FILE *file) {
    if (!file) throw Fault{"the file cannot be opened", true};
    char block[1 << 14];
    for (size_t got; text.size() <= MAX_FILE_BYTES && (got = fread(block, 1, sizeof block, file)) > 0;)
      text.append(block, got);
    if (text.size() > MAX_FILE_BYTES) throw Fault{"the file is larger than 8 MiB", true};
    text = decode(text);
  }

  Fault fault(const string &message, bool ofFormat) const {
    return {"line " + to_string(line) + ": " + message, ofFormat};
  }

  int number(const char *what, int least, int most) {
    skipSpace();
    bool negative = text[at] == '-';
    if (negative || text[at] == '+') at++;
    size_t start = at;
    int value = 0;
    for (; text[at] >= '0' && text[at] <= '9'; at++) value = value > most ? value : value * 10 + (text[at] - '0');
    bool isNumber = at > start && (at == text.size() || spaceLength() > 0);
    if (isNumber && !negative && value >= least && value <= most) return value;
    throw fault(string("expected ") + what + " (" + to_string(least) + " to " + to_string(most) + ")", !isNumber);
  }

  int square(int size) {
    int column = number("a column", 0, size - 1);
    return number("a row", 0, size - 1) * size + column;
  }

  void end() {
    skipSpace();
    if (at < text.size()) throw fault("expected the end of the file", true);
  }
};

struct Park {
  int size = 0, dropsPerHour = 0;
  vector<int> obstacles, rexes;
};

Park readPark(Reader in) {
  Park park;
  int size = park.size = in.number("the size", 1, MAX_SIZE);
  park.dropsPerHour = in.number("the drops per hour", 1, size * size);
  int count = in.number("the number of T-Rexes", 0, MAX_REXES);
  for (int cell = 0; cell < size * size; cell++) park.obstacles.push_back(in.number("a square", 0, 1));
  while (count--) {
    park.rexes.push_back(in.square(size));
    if (park.obstacles[park.rexes.back()]) throw in.fault("a T-Rex is on an obstacle", false);
  }
  in.end();
  return park;
}

// Water is permanent, so a T-Rex gains nothing by waiting: its earliest arrivals cover every route.
bool escapes(const Park &park, const vector<int> &wetAt, int start) {
  int size = park.size;
  vector<int> arrival(size * size, NEVER), queue{start};
  arrival[start] = 0;
  for (size_t head = 0; head < queue.size(); head++) {
    int cell = queue[head], row = cell / size, column = cell % size, hour = arrival[cell] + 1;
    if (row == 0 || column == 0 || row == size - 1 || column == size - 1) return true;
    for (int next : {cell - size, cell - 1, cell + 1, cell + size})
      if (arrival[next] == NEVER && !park.obstacles[next] && wetAt[next] > hour) {
        arrival[next] = hour;
        queue.push_back(next);
      }
  }
  return false;
}

int countCaptured(const Park &park, Reader plan) {
  vector<int> wetAt(park.size * park.size, NEVER);
  int drops = plan.number("the number of drops", 0, park.size * park.size), captured = 0;
  for (int drop = 0; drop < drops; drop++) {
    int cell = plan.square(park.size);
    if (wetAt[cell] != NEVER) throw plan.fault("a square is named twice", false);
    wetAt[cell] = drop / park.dropsPerHour + 1;
  }
  plan.end();
  for (int rex : park.rexes) captured += !escapes(park, wetAt, rex);
  return captured;
}

int brokenTest(const string &message) {
  fprintf(stderr, "FAIL %s\n", message.c_str());
  return 3;
}

void writeFeedback(const string &folder, const char *name, const string &text) {
  FILE *file = fopen((folder + "/" + name).c_str(), "w");
  if (!file || fprintf(file, "%s\n", text.c_str()) < 0 || fclose(file) != 0) exit(brokenTest("cannot write feedback"));
}

int invalidPlan(const Fault &fault, const string &feedback) {
  if (PROTOCOL == KATTIS) return writeFeedback(feedback, "judgemessage.txt", fault.message), 43;
  if (PROTOCOL == CMS) return puts("0"), fprintf(stderr, "%s\n", fault.message.c_str()), 0;
  bool ofFormat = PROTOCOL == TESTLIB && fault.ofFormat;
  fprintf(stderr, "%s %s\n", ofFormat ? "wrong output format" : "wrong answer", fault.message.c_str());
  return ofFormat ? 2 : 1;
}

int validPlan(int captured, int best, const string &feedback) {
  string message = "captured " + to_string(captured) + ", the reference " + to_string(best);
  double share = captured >= best ? 1 : double(captured) / best;
  char figure[32];
  snprintf(figure, sizeof figure, "%.12g", PROTOCOL == KATTIS ? KATTIS_POINTS * share : share);
  if (PROTOCOL == KATTIS) {
    writeFeedback(feedback, "judgemessage.txt", message);
    writeFeedback(feedback, "score.txt", figure);
    return 42;
  }
  if (PROTOCOL == CMS) return puts(figure), fprintf(stderr, "%s\n", message.c_str()), 0;
  if (captured >= best) return fprintf(stderr, "ok %s\n", message.c_str()), 0;
  if (PROTOCOL == DMOJ)
    fprintf(stderr, "partial %d/%d\n%s\n", captured, best, message.c_str());
  else
    fprintf(stderr, "points %s %s\n", figure, message.c_str());
  return 7;
}

int main(int argc, char **argv) {
  if (argc < 4) return brokenTest("expected three arguments");
  bool answerFirst = PROTOCOL == CMS || PROTOCOL == KATTIS;
  Park park;
  int best;
  const char *reading = "input";
  try {
    park = readPark(Reader(fopen(argv[1], "rb")));
    reading = "answer";
    best = countCaptured(park, Reader(fopen(argv[answerFirst ? 2 : 3], "rb")));
  } catch (const Fault &fault) {
    return brokenTest(string(reading) + ", " + fault.message);
  }
  try {
    FILE *output = PROTOCOL == KATTIS ? stdin : fopen(argv[answerFirst ? 3 : 2], "rb");
    return validPlan(countCaptured(park, Reader(output)), best, argv[3]);
  } catch (const Fault &fault) {
    return invalidPlan(fault, argv[3]);
  }
}
