/*
 * Runs one command again and again under limits. It exists because a child inherits its parent's size in
 * ru_maxrss, so a program must be forked from something small; it stays alive to spare a spawn for each test.
 *
 *   launcher CPU_US ASLEEP_US WALL_US MEMORY_KB OUTPUT_BYTES FILE_BYTES PROCESSES SCRATCH COMMAND...
 *
 * A request on stdin is a line with the input's length, then the input. The reply on stdout is a line of
 * numbers (see reply), then the program's stdout and the end of its stderr. Closing stdin ends everything.
 */
#include "launcher.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SCRATCH_ARGUMENT = 8, COMMAND_ARGUMENT = 9 };

_Noreturn void fail(const char *action) {
  fprintf(stderr, "cannot %s: %s\n", action, strerror(errno));
  kill_processes(0);
  exit(2);
}

/* A file, not a pipe: the program may seek in it, open it as /dev/stdin, or never read it. */
static int create_input(const char *scratch) {
#ifdef __linux__
  (void)scratch;
  int file = memfd_create("input", MFD_CLOEXEC | MFD_ALLOW_SEALING);
#else
  char path[4096];
  snprintf(path, sizeof path, "%s/input-XXXXXX", scratch);
  int file = mkstemp(path);
  if (file >= 0) unlink(path), fcntl(file, F_SETFD, FD_CLOEXEC);
#endif
  if (file < 0) fail("create the input file");
  return file;
}

static int receive_input(size_t length, const char *scratch) {
  int file = create_input(scratch);
  char block[16384];
  while (length > 0) {
    size_t got = fread(block, 1, length < sizeof block ? length : sizeof block, stdin);
    if (got == 0) exit(0);
    if (write(file, block, got) != (ssize_t)got) fail("write the input file");
    length -= got;
  }
#ifdef __linux__
  /* Otherwise stdin would be somewhere to keep data outside the memory limit. */
  fcntl(file, F_ADD_SEALS, F_SEAL_WRITE | F_SEAL_GROW | F_SEAL_SHRINK | F_SEAL_SEAL);
#endif
  if (lseek(file, 0, SEEK_SET) != 0) fail("rewind the input file");
  return file;
}

/* Whether the program left anything behind. If so the judge starts afresh, which is safer than cleaning up. */
static int is_dirty(const char *scratch) {
  DIR *folder = opendir(scratch);
  if (!folder) return 1;
  int entries = 0;
  while (entries <= 2 && readdir(folder)) entries++;
  closedir(folder);
  return entries > 2;
}

static void reply(const struct result *result, int dirty) {
  int status = result->status;
  printf("%zu %zu %d %d %d %d %d %d %lld %lld %lld\n", result->out.length, result->err.length, (int)result->ending,
         WIFEXITED(status) ? WEXITSTATUS(status) : 0, WIFSIGNALED(status) ? WTERMSIG(status) : 0, result->start_errno,
         result->runnable, dirty, result->cpu_us, result->max_rss, result->sampled_kb);
  fwrite(result->out.bytes, 1, result->out.length, stdout);
  fwrite(result->err.bytes, 1, result->err.length, stdout);
  if (fflush(stdout) != 0) exit(0);
}

int main(int argc, char **argv) {
  if (argc <= COMMAND_ARGUMENT) {
    fputs("too few arguments\n", stderr);
    return 2;
  }
  const struct limits limits = {atoll(argv[1]), atoll(argv[2]), atoll(argv[3]), atoll(argv[4]),
                                atoll(argv[5]), atoll(argv[6]), atoll(argv[7])};
  const char *scratch = argv[SCRATCH_ARGUMENT];
  signal(SIGPIPE, SIG_IGN);
  adopt_orphans();
  watch_children();

  char line[32];
  while (fgets(line, sizeof line, stdin)) {
    struct result result = {0};
    int input = receive_input(strtoull(line, NULL, 10), scratch);
    supervise(argv + COMMAND_ARGUMENT, input, &limits, &result);
    close(input);
    reply(&result, is_dirty(scratch));
    release(&result);
  }
  return 0;
}
