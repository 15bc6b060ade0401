/* One run: start the program, drain its output, end it at a limit, and account for all its processes. */
#include "launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { SAMPLE_EVERY_US = 5000, KEPT_STDERR = 1 << 20, BLOCK = 1 << 16, SANDBOX_TASKS = 512 };

/* Written to on SIGCHLD, so that an exit just before poll() still wakes it. */
static int child_pipe[2];

static void open_pipe(int ends[2]) {
  if (pipe(ends) != 0) fail("open a pipe");
  fcntl(ends[0], F_SETFD, FD_CLOEXEC);
  fcntl(ends[1], F_SETFD, FD_CLOEXEC);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
}

static void on_child(int number) {
  int saved = errno;
  ssize_t ignored = write(child_pipe[1], &number, 1);
  (void)ignored;
  errno = saved;
}

void watch_children(void) {
  open_pipe(child_pipe);
  fcntl(child_pipe[1], F_SETFL, O_NONBLOCK);
  struct sigaction action = {.sa_handler = on_child, .sa_flags = SA_RESTART | SA_NOCLDSTOP};
  sigaction(SIGCHLD, &action, NULL);
}

static long long now_us(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000LL + time.tv_nsec / 1000;
}

/* Takes as much as the hard limit allows: macOS, for one, will not raise the stack beyond 64 MB. */
static void set_limit(int resource, rlim_t wanted) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max = wanted < limit.rlim_max ? wanted : limit.rlim_max;
  setrlimit(resource, &limit);
}

/* Only since Linux 5.14 does RLIMIT_NPROC count the sandbox's tasks apart from the user's others. */
static int counts_own_tasks(void) {
  struct utsname system;
  int major, minor;
  if (getpid() != 1 || uname(&system) != 0 || sscanf(system.release, "%d.%d", &major, &minor) != 2) return 0;
  return major > 5 || (major == 5 && minor >= 14);
}

/* There is no address-space limit: runtimes reserve far more than they touch. */
static _Noreturn void become_program(char **argv, const int streams[3], int errors, const struct limits *limits,
                                     int limit_tasks) {
  setsid();
  signal(SIGPIPE, SIG_DFL);
  for (int stream = 0; stream < 3; stream++) dup2(streams[stream], stream);
  set_limit(RLIMIT_CORE, 0);
  set_limit(RLIMIT_STACK, (rlim_t)limits->memory_kb * 1024);
  set_limit(RLIMIT_FSIZE, (rlim_t)limits->file_bytes);
  /* A backstop for the day that the launcher itself is killed. */
  set_limit(RLIMIT_CPU, (rlim_t)(limits->cpu_us / 1000000 + 2));
  if (limit_tasks) set_limit(RLIMIT_NPROC, SANDBOX_TASKS);
  execvp(argv[0], argv);
  int reason = errno;
  ssize_t ignored = write(errors, &reason, sizeof reason);
  (void)ignored;
  _exit(127);
}

/* Mapped for one run only, and after the fork: the next program must not inherit these pages. */
static struct capture open_capture(size_t capacity) {
  char *bytes = mmap(NULL, capacity, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (bytes == MAP_FAILED) fail("map a buffer");
  return (struct capture){bytes, 0, capacity};
}

void release(struct result *result) {
  munmap(result->out.bytes, result->out.capacity);
  munmap(result->err.bytes, result->err.capacity);
}

/* Reads once, and gives whether there was anything. With keep_end a full capture forgets its start. */
static int drain(struct pollfd *source, struct capture *capture, int keep_end) {
  if (keep_end && capture->capacity - capture->length < BLOCK) {
    memmove(capture->bytes, capture->bytes + capture->length - KEPT_STDERR, KEPT_STDERR);
    capture->length = KEPT_STDERR;
  }
  if (source->fd < 0 || capture->length == capture->capacity) return 0;
  ssize_t got = read(source->fd, capture->bytes + capture->length, capture->capacity - capture->length);
  if (got > 0) capture->length += (size_t)got;
  if (got == 0) source->fd = -1;
  return got > 0;
}

/* Collects one ended process. Gives its id, 0 if none has ended yet, or -1 if none is left. */
static pid_t reap(pid_t root, int options, struct result *result) {
  int status;
  struct rusage usage;
  pid_t pid = wait4(-1, &status, options, &usage);
  if (pid <= 0) return pid;
  if (pid == root) result->status = status;
  result->cpu_us += (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000000LL;
  result->cpu_us += usage.ru_utime.tv_usec + usage.ru_stime.tv_usec;
  if (usage.ru_maxrss > result->max_rss) result->max_rss = usage.ru_maxrss;
  return pid;
}

static int root_has_ended(pid_t root, struct result *result) {
  char signals[256];
  while (read(child_pipe[0], signals, sizeof signals) == sizeof signals) continue;
  pid_t pid;
  while ((pid = reap(root, WNOHANG, result)) > 0)
    if (pid == root) return 1;
  return 0;
}

/* Killing a parent hands its children to the launcher, so this repeats until there are none. */
static void end_all(pid_t root, struct result *result) {
  for (;;) {
    kill_processes(root);
    if (reap(root, 0, result) < 0) return;
    while (reap(root, WNOHANG, result) > 0) continue;
  }
}

static enum ending check_limits(const struct sample *sample, const struct limits *limits, struct result *result) {
  if (sample->memory_kb > result->sampled_kb) result->sampled_kb = sample->memory_kb;
  if (sample->processes > limits->processes) return OVER_PROCESSES;
  if (sample->memory_kb > limits->memory_kb) return OVER_MEMORY;
  if (result->cpu_us + sample->cpu_us > limits->cpu_us) return OVER_CPU;
  result->runnable = result->asleep_us <= limits->asleep_us;
  return !result->runnable || result->wall_us > limits->wall_us ? OVER_WALL : ENDED_ITSELF;
}

void supervise(char **argv, int input, const struct limits *limits, struct result *result) {
  int out[2], err[2], errors[2];
  open_pipe(out);
  open_pipe(err);
  open_pipe(errors);
  int limit_tasks = counts_own_tasks();
  long long started = now_us();
  pid_t root = fork();
  if (root < 0) fail("start a process");
  if (root == 0) become_program(argv, (int[]){input, out[1], err[1]}, errors[1], limits, limit_tasks);
  close(out[1]);
  close(err[1]);
  close(errors[1]);
  result->out = open_capture((size_t)limits->output_bytes + 1);
  result->err = open_capture(2 * KEPT_STDERR);

  /* The judge sends nothing during a run, so any event on stdin means that it has gone. */
  enum { OUT, ERR, CHILD, JUDGE, WATCHED };
  struct pollfd watched[WATCHED] = {
      {out[0], POLLIN, 0}, {err[0], POLLIN, 0}, {child_pipe[0], POLLIN, 0}, {0, POLLIN, 0}};
  long long next_sample = SAMPLE_EVERY_US, sampled_cpu_us = 0;
  int abandoned = 0;
  while (result->ending == ENDED_ITSELF && !abandoned) {
    int ready = poll(watched, WATCHED, (int)((next_sample - result->wall_us) / 1000 + 1));
    if (ready < 0 && errno != EINTR) fail("wait for the program");
    result->wall_us = now_us() - started;
    if (ready > 0) {
      if (watched[OUT].revents) drain(&watched[OUT], &result->out, 0);
      if (watched[ERR].revents) drain(&watched[ERR], &result->err, 1);
      abandoned = watched[JUDGE].revents != 0;
      if (watched[CHILD].revents && root_has_ended(root, result)) break;
    }
    if (result->out.length == result->out.capacity) break;
    if (result->wall_us < next_sample) continue;
    struct sample sample = sample_processes(root);
    /* Summed, not judged by one sample: a program that only waited for a core also looks idle as it exits. */
    if (!sample.runnable) result->asleep_us += result->wall_us - (next_sample - SAMPLE_EVERY_US);
    result->ending = check_limits(&sample, limits, result);
    if (result->cpu_us + sample.cpu_us > sampled_cpu_us) sampled_cpu_us = result->cpu_us + sample.cpu_us;
    next_sample = result->wall_us + SAMPLE_EVERY_US;
  }
  end_all(root, result);
  if (abandoned) exit(0);

  /* wait4 misses the children of a process that ignores SIGCHLD. */
  if (sampled_cpu_us > result->cpu_us) result->cpu_us = sampled_cpu_us;
  while (drain(&watched[OUT], &result->out, 0)) continue;
  for (int reads = 0; reads < 32 && drain(&watched[ERR], &result->err, 1); reads++) continue;
  if (result->out.length == result->out.capacity) result->ending = OVER_OUTPUT;
  if (read(errors[0], &result->start_errno, sizeof result->start_errno) <= 0) result->start_errno = 0;
  close(out[0]);
  close(err[0]);
  close(errors[0]);
}
