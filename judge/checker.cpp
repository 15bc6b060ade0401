// A stand-alone checker for Blackout. It replays both the contestant's plan and the jury's, and scores the ratio.
//
//   TESTLIB   checker [--testset NAME] [--group NAME] input output answer [report [-appes]]
//   DMOJ      checker input output answer
//   CMS       checker input answer output
//   KATTIS    checker input answer feedback_dir [points N] < output
//
// Choose one with -DPROTOCOL=CMS, say. Messages never quote the output, and are ASCII that XML need not escape.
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
#ifndef TESTLIB_POINTS
#define TESTLIB_POINTS 1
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

// In the order of TESTLIB_OUTCOMES.
enum Verdict { ACCEPTED, PARTIAL, WRONG_ANSWER, WRONG_FORMAT, BROKEN_TEST };

const struct {
  int exitCode;
  const char *prefix, *inXml;
} TESTLIB_OUTCOMES[] = {{0, "ok", "accepted"},
                        {7, "points", "points"},
                        {1, "wrong answer", "wrong-answer"},
                        {2, "wrong output format", "presentation-error"},
                        {3, "FAIL", "fail"}};

struct Result {
  Verdict verdict;
  string message;
  int captured, best;

  string pointsOutOf(double full) const {
    char figure[32];
    snprintf(figure, sizeof figure, "%.12g",
             verdict == ACCEPTED  ? full
             : verdict == PARTIAL ? full * captured / best
                                  : 0);
    return figure;
  }
};

// Without an output's path, the plan is on stdin.
Result judge(const char *input, const char *answer, const char *output) {
  Park park;
  int best;
  const char *reading = "input";
  try {
    park = readPark(Reader(fopen(input, "rb")));
    reading = "answer";
    best = countCaptured(park, Reader(fopen(answer, "rb")));
  } catch (const Fault &fault) {
    return {BROKEN_TEST, string(reading) + ", " + fault.message, 0, 0};
  }
  try {
    int captured = countCaptured(park, Reader(output ? fopen(output, "rb") : stdin));
    string message = "captured " + to_string(captured) + ", the reference " + to_string(best);
    return {captured >= best ? ACCEPTED : PARTIAL, message, captured, best};
  } catch (const Fault &fault) {
    return {fault.ofFormat ? WRONG_FORMAT : WRONG_ANSWER, fault.message, 0, best};
  }
}

int say(Verdict verdict, const string &message) {
  fprintf(stderr, "%s %s\n", TESTLIB_OUTCOMES[verdict].prefix, message.c_str());
  return TESTLIB_OUTCOMES[verdict].exitCode;
}

void writeFile(const string &path, const string &text) {
  FILE *file = fopen(path.c_str(), "w");
  if (!file || fputs(text.c_str(), file) < 0 || fclose(file) != 0) exit(say(BROKEN_TEST, "cannot write " + path));
}

int forTestlib(const vector<string> &words) {
  vector<string> args;
  for (size_t at = 0; at < words.size(); at++) {
    if (words[at] != "--testset" && words[at] != "--group")
      args.push_back(words[at]);
    else if (++at == words.size())
      return say(BROKEN_TEST, "expected a name after " + words.back());
  }
  bool inXml = args.size() == 5 && (args[4] == "-appes" || args[4] == "-APPES");
  if (args.size() != 3 && args.size() != 4 && !inXml)
    return say(BROKEN_TEST, "expected the arguments: input output answer [report [-appes]]");

  Result result = judge(args[0].c_str(), args[2].c_str(), args[1].c_str());
  string points = result.pointsOutOf(TESTLIB_POINTS), message = result.message;
  string attributes = string("outcome = \"") + TESTLIB_OUTCOMES[result.verdict].inXml + "\"";
  if (result.verdict == PARTIAL) {
    message = points + " " + message;
    attributes += " points = \"" + points + "\"";
  }
  string xml = "<?xml version=\"1.0\" encoding=\"windows-1251\"?><result " + attributes + ">" + message + "</result>\n";
  if (args.size() > 3) writeFile(args[3], inXml ? xml : message);
  return say(result.verdict, message);
}

int forDmoj(const Result &result) {
  // Contestants see stdout. The share is read from stderr.
  fputs(result.message.c_str(), stdout);
  if (result.verdict != PARTIAL)
    return say(result.verdict == WRONG_FORMAT ? WRONG_ANSWER : result.verdict, result.message);
  fprintf(stderr, "partial %d/%d\n%s\n", result.captured, result.best, result.message.c_str());
  return TESTLIB_OUTCOMES[PARTIAL].exitCode;
}

int forCms(const Result &result) {
  if (result.verdict == BROKEN_TEST) return say(BROKEN_TEST, result.message);
  puts(result.pointsOutOf(1).c_str());
  fprintf(stderr, "%s\n", result.message.c_str());
  return 0;
}

int forKattis(const Result &result, const string &feedback, double points) {
  if (result.verdict == BROKEN_TEST) return say(BROKEN_TEST, result.message);
  writeFile(feedback + "/judgemessage.txt", result.message + "\n");
  // To problemtools, a score for a rejected output is the judge's error, even a 0.
  if (result.verdict != ACCEPTED && result.verdict != PARTIAL) return 43;
  writeFile(feedback + "/score.txt", result.pointsOutOf(points) + "\n");
  return 42;
}

int main(int argc, char **argv) {
  if (PROTOCOL == TESTLIB) return forTestlib(vector<string>(argv + 1, argv + argc));
  if (argc < 4) return say(BROKEN_TEST, "expected three arguments");
  if (PROTOCOL == DMOJ) return forDmoj(judge(argv[1], argv[3], argv[2]));
  if (PROTOCOL == CMS) return forCms(judge(argv[1], argv[2], argv[3]));
  double points = argc > 5 && string(argv[4]) == "points" ? atof(argv[5]) : KATTIS_POINTS;
  return forKattis(judge(argv[1], argv[2], nullptr), argv[3], points);
}
