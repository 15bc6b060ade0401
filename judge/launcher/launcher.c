/*
 * The launcher runs one command repeatedly under limits. A child inherits its parent's size in ru_maxrss, so a program
 * must be started from a small process. The launcher stays alive between runs, which saves a spawn for each test.
 *
 *   launcher CPU_US ASLEEP_US WALL_US MEMORY_KB OUTPUT_BYTES FILE_BYTES PROCESSES FOLDER_BYTES FOLDER... -- COMMAND...
 *
 * A request on stdin is a line with the input's length, then the input. The judge may send several ahead. The reply
 * on stdout is a line of JSON (see reply), then the program's stdout and the end of its stderr.
 */
#include "launcher.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_FOLDER_ARGUMENT = 9 };

/* With more input and output than this, the launcher's own size would show in the next program's memory figure. */
enum { MAX_HELD_BYTES = 1 << 18 };

/* At most this much is counted between two samples. In a longer gap, the machine slept or the launcher was stopped. */
enum { MAX_STEP_US = 250000 };

static const char *const ENDINGS[] = {
    [ENDED_ITSELF] = "itself", [OVER_CPU] = "cpu",     [OVER_WALL] = "wall",           [OVER_MEMORY] = "memory",
    [OVER_OUTPUT] = "output",  [OVER_FILES] = "files", [OVER_PROCESSES] = "processes",
};

_Noreturn void fail(const char *action) {
  fprintf(stderr, "cannot %s: %s\n", action, strerror(errno));
  kill_current_run();
  exit(2);
}

static char *allocate(char *old, size_t size) {
  char *bytes = realloc(old, size);
  if (!bytes) fail("allocate a buffer");
  return bytes;
}

/* Returns a capture's free space, and sets its size. With keep_end, a nearly full capture first drops its start. */
char *free_space_in(struct capture *capture, int keep_end, size_t *size) {
  if (keep_end && capture->capacity - capture->length < BLOCK_BYTES) {
    memmove(capture->bytes, capture->bytes + capture->length - KEPT_STDERR_BYTES, KEPT_STDERR_BYTES);
    capture->length = KEPT_STDERR_BYTES;
  }
  *size = capture->capacity - capture->length;
  return capture->bytes + capture->length;
}

static enum ending ending_at(const struct sample *sample, const struct limits *limits, const struct result *result) {
  if (sample->processes > limits->processes) return OVER_PROCESSES;
  if (sample->memory_kb > limits->memory_kb) return OVER_MEMORY;
  if (sample->cpu_us > limits->cpu_cutoff_us) return OVER_CPU;
  return !result->is_awake || result->wall_us > limits->wall_us ? OVER_WALL : ENDED_ITSELF;
}

void take_sample(const struct sample *sample, long long elapsed_us, const struct limits *limits,
                 struct result *result) {
  if (elapsed_us > MAX_STEP_US) elapsed_us = MAX_STEP_US;
  result->wall_us += elapsed_us;
  /* Time asleep is summed over all samples, as a program that only waited for a core also looks idle as it exits. */
  if (!sample->runnable) result->asleep_us += elapsed_us;
  result->is_awake = result->asleep_us <= limits->asleep_us;
  if (sample->memory_kb > result->memory_kb) result->memory_kb = sample->memory_kb;
  if (sample->cpu_us > result->cpu_us) result->cpu_us = sample->cpu_us;
  result->ending = ending_at(sample, limits, result);
}

/* One step of the FNV-1a hash, applied to a whole number instead of a byte. */
void add_to_digest(struct survey *survey, unsigned long long value) {
  survey->digest = (survey->digest ^ value) * 0x100000001b3;
}

static int folders_differ(char **folders, const struct survey *before) {
  struct survey now = {.max_entries = before->entries};
  survey_folders(folders, &now);
  return now.entries != before->entries || now.digest != before->digest;
}

/* `ReplyHeader` in src/run/execute/launcher/process.ts has the same fields. */
static void reply(const struct result *result, int last) {
  printf("{\"stdoutBytes\":%zu,\"stderrBytes\":%zu,", result->out.length, result->err.length);
  printf("\"ending\":\"%s\",\"runnable\":%d,", ENDINGS[result->ending], result->is_awake);
  printf("\"exitCode\":%lld,\"signal\":%d,\"startErrno\":%d,", result->exit_code, result->signal, result->start_errno);
  printf("\"stackKb\":%lld,", result->stack_kb);
  printf("\"cpuUs\":%lld,\"memoryKb\":%lld,\"last\":%d}\n", result->cpu_us, result->memory_kb, last);
  fwrite(result->out.bytes, 1, result->out.length, stdout);
  fwrite(result->err.bytes, 1, result->err.length, stdout);
  if (fflush(stdout) != 0) exit(0);
}

static struct job read_job(int argc, char **argv) {
  int divider = FIRST_FOLDER_ARGUMENT;
  while (divider < argc && strcmp(argv[divider], "--") != 0) divider++;
  errno = EINVAL;
  if (divider + 1 >= argc) fail("read the arguments");
  argv[divider] = NULL;
  struct limits limits = {.cpu_cutoff_us = atoll(argv[1]),
                          .asleep_us = atoll(argv[2]),
                          .wall_us = atoll(argv[3]),
                          .memory_kb = atoll(argv[4]),
                          .output_bytes = atoll(argv[5]),
                          .file_bytes = atoll(argv[6]),
                          .processes = atoll(argv[7]),
                          .folder_bytes = atoll(argv[8])};
  return (struct job){limits, argv + FIRST_FOLDER_ARGUMENT, argv + divider + 1};
}

static struct capture open_capture(size_t capacity) { return (struct capture){allocate(NULL, capacity), 0, capacity}; }

int main(int argc, char **argv) {
  const struct job job = read_job(argc, argv);
  prepare();
  struct survey at_start = {.max_entries = LONG_MAX};
  survey_folders(job.folders, &at_start);
  const struct capture out = open_capture((size_t)job.limits.output_bytes + 1),
                       err = open_capture(2 * KEPT_STDERR_BYTES);

  char line[32], *input = NULL;
  while (fgets(line, sizeof line, stdin)) {
    size_t length = strtoull(line, NULL, 10);
    input = allocate(input, length + 1);
    if (fread(input, 1, length, stdin) != length) break;
    struct result result = {.out = out, .err = err};
    supervise(&job, input, length, &result);
    if (result.out.length == result.out.capacity) result.ending = OVER_OUTPUT;
    /* After the last reply, the judge starts a new launcher, which is safer than cleaning up after a program. */
    int last =
        length + result.out.length + result.err.length > MAX_HELD_BYTES || folders_differ(job.folders, &at_start);
    reply(&result, last);
    if (last) break;
  }
  return 0;
}
