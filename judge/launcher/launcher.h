#ifndef LAUNCHER_H
#define LAUNCHER_H

#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#include <stddef.h>
#include <sys/resource.h>
#include <sys/types.h>

/* The levels at which a run is ended. The judge, not the launcher, turns figures into verdicts. */
struct limits {
  long long cpu_us, asleep_us, wall_us, memory_kb, output_bytes, file_bytes, processes;
};

/* Why a run ended. src/run/launcher.ts lists these in the same order. */
enum ending { ENDED_ITSELF, OVER_CPU, OVER_WALL, OVER_MEMORY, OVER_OUTPUT, OVER_PROCESSES };

struct capture {
  char *bytes;
  size_t length, capacity;
};

struct result {
  enum ending ending;
  int status;      /* as from wait() */
  int start_errno; /* why the program could not be started, or 0 */
  int runnable;    /* at OVER_WALL: was it mostly waiting for a core or a disk, rather than asleep? */
  long long cpu_us, wall_us, asleep_us;
  long long max_rss;    /* of the largest process, in the unit of this platform's ru_maxrss */
  long long sampled_kb; /* the most that all its processes were seen to hold together */
  struct capture out, err;
};

/* What a run's live processes are using. */
struct sample {
  long long cpu_us, memory_kb, processes;
  int runnable;
};

/* launcher.c */
_Noreturn void fail(const char *action);

/* supervise.c */
void watch_children(void);
void supervise(char **argv, int input, const struct limits *limits, struct result *result);
void release(struct result *result);

/* processes.c */
void adopt_orphans(void);
struct sample sample_processes(pid_t root);
void kill_processes(pid_t root);

#endif
