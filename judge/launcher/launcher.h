#ifndef LAUNCHER_H
#define LAUNCHER_H

#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#define __USE_MINGW_ANSI_STDIO 1
#define WIN32_LEAN_AND_MEAN
#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0601
#include <stddef.h>
#include <sys/types.h>

enum { SAMPLE_EVERY_US = 5000, KEPT_STDERR_BYTES = 1 << 20, BLOCK_BYTES = 1 << 16 };

/* The thresholds at which a run is killed. The judge, not the launcher, turns measurements into verdicts. */
struct limits {
  long long cpu_cutoff_us, asleep_us, wall_us, memory_kb, output_bytes, file_bytes, processes;
  long long folder_bytes; /* the size limit of each scratch folder, or 0 if the launcher need not enforce one */
};

struct job {
  struct limits limits;
  char **folders, **command; /* both lists end with NULL */
};

enum ending { ENDED_ITSELF, OVER_CPU, OVER_WALL, OVER_MEMORY, OVER_OUTPUT, OVER_PROCESSES, OVER_FILES };

struct capture {
  char *bytes;
  size_t length, capacity;
};

struct result {
  enum ending ending;
  long long exit_code;
  int signal;
  int start_errno; /* why the program could not be started, or 0 */
  int is_awake;    /* at OVER_WALL: was the program mostly waiting for a core or a disk, rather than asleep? */
  long long cpu_us, wall_us, asleep_us, memory_kb;
  long long stack_kb; /* the largest stack that was seen, in a run that used much memory; otherwise 0 */
  struct capture out, err;
};

/* The resources that a run's processes are using at one moment. */
struct sample {
  long long cpu_us, memory_kb, processes;
  int runnable;
};

/* A digest of the scratch folders. The walk stops at max_entries, so that a program cannot make it long or deep. */
struct survey {
  unsigned long long digest;
  long entries, max_entries;
};

/* launcher.c */
void add_to_digest(struct survey *survey, unsigned long long value);
_Noreturn void fail(const char *action);
char *free_space_in(struct capture *capture, int keep_end, size_t *size);
void take_sample(const struct sample *sample, long long elapsed_us, const struct limits *limits, struct result *result);

/* supervise.c, or windows.c */
void prepare(void);
void supervise(const struct job *job, const char *input, size_t length, struct result *result);
void kill_current_run(void);

/* scratch.c, or windows.c */
void survey_folders(char **folders, struct survey *survey);

#ifndef _WIN32
/* scratch.c */
int folders_exceed(char **folders, long long bytes);

/* processes.c */
void adopt_orphans(void);
struct sample sample_processes(pid_t root);
long long measure_stack_kb(void);
void kill_processes(pid_t root);

/* filter.c */
void filter_system_calls(void);
#endif

#endif
