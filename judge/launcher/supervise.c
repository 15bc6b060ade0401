/* One run: start the program, drain its output, end it at a limit, and account for all its processes. */
#include "launcher.h"

#ifndef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { MAX_SANDBOX_TASKS = 512 };

/* The judge never writes to this descriptor, so any event on it means that the judge has gone or given up. */
enum { LIFELINE = 3 };

#ifdef __APPLE__
enum { MAXRSS_PER_KB = 1024 };
#else
enum { MAXRSS_PER_KB = 1 };
#endif

/* The SIGCHLD handler writes to this pipe, so that an exit just before poll() still wakes the poll. */
static int child_pipe[2];
/* The errno of a failed exec. This memory is shared with each new process until its exec succeeds. */
static volatile int *start_errno;
static int limits_tasks;
/* The first process of the run in progress, or 0. */
static pid_t root_pid;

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

static int has_user_namespace(void) {
  unsigned long mapped_users = 0;
  FILE *map = fopen("/proc/self/uid_map", "r");
  if (!map) return 0;
  int found = fscanf(map, "%*u %*u %lu", &mapped_users);
  fclose(map);
  return found == 1 && mapped_users == 1;
}

/* RLIMIT_NPROC counts the sandbox's tasks separately from the user's only in a user namespace, since Linux 5.14. */
static int counts_own_tasks(void) {
  struct utsname system;
  int major, minor;
  if (uname(&system) != 0 || sscanf(system.release, "%d.%d", &major, &minor) != 2) return 0;
  return (major > 5 || (major == 5 && minor >= 14)) && has_user_namespace();
}

void prepare(void) {
  signal(SIGPIPE, SIG_IGN);
  fcntl(LIFELINE, F_SETFD, FD_CLOEXEC);
  open_pipe(child_pipe);
  fcntl(child_pipe[1], F_SETFL, O_NONBLOCK);
  struct sigaction action = {.sa_handler = on_child, .sa_flags = SA_RESTART | SA_NOCLDSTOP};
  sigaction(SIGCHLD, &action, NULL);
  start_errno = mmap(NULL, sizeof *start_errno, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
  if (start_errno == MAP_FAILED) fail("map a buffer");
  adopt_orphans();
  int in_sandbox = getpid() == 1;
  limits_tasks = in_sandbox && counts_own_tasks();
  if (in_sandbox) filter_system_calls();
}

void kill_current_run(void) { kill_processes(root_pid); }

static long long now_us(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000LL + time.tv_nsec / 1000;
}

/* The input is a file, not a pipe: the program may seek in it, open it as /dev/stdin, or never read it. */
static int create_input(const char *bytes, size_t length) {
#ifdef __linux__
  int file = memfd_create("input", MFD_CLOEXEC | MFD_ALLOW_SEALING);
#else
  char path[] = "/tmp/blackout-input-XXXXXX";
  int file = mkstemp(path);
  if (file >= 0) unlink(path), fcntl(file, F_SETFD, FD_CLOEXEC);
#endif
  if (file < 0) fail("create the input file");
  for (size_t done = 0; done < length;) {
    ssize_t wrote = pwrite(file, bytes + done, length - done, (off_t)done);
    if (wrote <= 0) fail("write the input file");
    done += (size_t)wrote;
  }
#ifdef __linux__
  /* Without these seals, a program could store data in stdin, outside the memory limit. */
  fcntl(file, F_ADD_SEALS, F_SEAL_WRITE | F_SEAL_GROW | F_SEAL_SHRINK | F_SEAL_SEAL);
#endif
  return file;
}

enum limit_kind { FIXED, MAY_BE_RAISED };

/* Sets a limit, capped at the hard limit: macOS, for example, will not raise the stack beyond 64 MB. */
static void set_limit(int resource, rlim_t wanted, enum limit_kind limit_kind) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0) return;
  limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
  if (limit_kind == FIXED) limit.rlim_max = limit.rlim_cur;
  setrlimit(resource, &limit);
}

/* There is no address-space limit: runtimes and sanitisers reserve far more than they touch. */
static _Noreturn void become_program(const struct job *job, const int streams[3]) {
  setsid();
  signal(SIGPIPE, SIG_DFL);
  for (int stream = 0; stream < 3; stream++) dup2(streams[stream], stream);
  set_limit(RLIMIT_CORE, 0, FIXED);
  /* Much contest code raises its own stack limit. The memory limit still bounds the stack. */
  set_limit(RLIMIT_STACK, (rlim_t)job->limits.memory_kb * 1024, MAY_BE_RAISED);
  set_limit(RLIMIT_AS, RLIM_INFINITY, MAY_BE_RAISED);
  set_limit(RLIMIT_DATA, RLIM_INFINITY, MAY_BE_RAISED);
  set_limit(RLIMIT_FSIZE, (rlim_t)job->limits.file_bytes, FIXED);
  if (limits_tasks) set_limit(RLIMIT_NPROC, MAX_SANDBOX_TASKS, FIXED);
  /* The CPU limit and the parent-death signal end the program if the launcher itself is killed. */
  set_limit(RLIMIT_CPU, (rlim_t)(job->limits.cpu_cutoff_us / 1000000 + 2), FIXED);
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  execvp(job->command[0], job->command);
  *start_errno = errno;
  _exit(127);
}

static pid_t start_program(const struct job *job, const int streams[3]) {
  *start_errno = 0;
#ifdef __linux__
  /* Copying the launcher's memory would be much of the cost of a short run. */
  pid_t root = vfork();
#else
  pid_t root = fork();
#endif
  if (root == 0) become_program(job, streams);
  if (root < 0) fail("start a process");
  return root;
}

/* Reads from a pipe once, and returns whether there was any data. */
static int drain(struct pollfd *source, struct capture *capture, int keep_end) {
  size_t size;
  char *space = free_space_in(capture, keep_end, &size);
  if (source->fd < 0 || size == 0) return 0;
  ssize_t got = read(source->fd, space, size);
  if (got > 0) capture->length += (size_t)got;
  if (got == 0) source->fd = -1;
  return got > 0;
}

/* The kernel's figures for the processes that have ended. */
struct exit_totals {
  int status;
  long long cpu_us, largest_kb;
};

/* Collects one ended process. Returns its id, 0 if none has ended yet, or -1 if none is left. */
static pid_t reap(int options, struct exit_totals *ended) {
  int status;
  struct rusage usage;
  pid_t pid = wait4(-1, &status, options, &usage);
  if (pid <= 0) return pid;
  if (pid == root_pid) ended->status = status;
  ended->cpu_us += (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000000LL;
  ended->cpu_us += usage.ru_utime.tv_usec + usage.ru_stime.tv_usec;
  if (usage.ru_maxrss / MAXRSS_PER_KB > ended->largest_kb) ended->largest_kb = usage.ru_maxrss / MAXRSS_PER_KB;
  return pid;
}

static int root_has_ended(struct exit_totals *ended) {
  char signals[256];
  while (read(child_pipe[0], signals, sizeof signals) == sizeof signals) continue;
  pid_t pid;
  while ((pid = reap(WNOHANG, ended)) > 0)
    if (pid == root_pid) return 1;
  return 0;
}

/* Killing a parent hands its children to the launcher, so this repeats until there are none. */
static void end_all(struct exit_totals *ended) {
  for (;;) {
    kill_processes(root_pid);
    if (reap(0, ended) < 0) break;
    while (reap(WNOHANG, ended) > 0) continue;
  }
  root_pid = 0;
}

enum { OUT, ERR, CHILD, JUDGE, WATCHED_COUNT };

static void watch(const struct job *job, struct pollfd *watched, struct exit_totals *ended, struct result *result) {
  long long sampled_at = now_us(), elapsed_us = 0, measure_stack_at_kb = job->limits.memory_kb / 2;
  while (result->ending == ENDED_ITSELF && result->out.length < result->out.capacity) {
    int ready = poll(watched, WATCHED_COUNT, (int)((SAMPLE_EVERY_US - elapsed_us) / 1000 + 1));
    if (ready < 0 && errno != EINTR) fail("wait for the program");
    if (ready > 0) {
      if (watched[OUT].revents) drain(&watched[OUT], &result->out, 0);
      if (watched[ERR].revents) drain(&watched[ERR], &result->err, 1);
      if (watched[JUDGE].revents || (watched[CHILD].revents && root_has_ended(ended))) return;
    }
    elapsed_us = now_us() - sampled_at;
    if (elapsed_us < SAMPLE_EVERY_US) continue;
    struct sample sample = sample_processes(root_pid);
    sample.cpu_us += ended->cpu_us;
    take_sample(&sample, elapsed_us, &job->limits, result);
    /*
     * A program whose stack overflows is gone before the next sample, so the stack is measured as memory grows. That is
     * slow, so it starts at half of the memory limit, and is repeated after each further eighth.
     */
    if (sample.memory_kb > measure_stack_at_kb || result->ending == OVER_MEMORY) {
      long long stack_kb = measure_stack_kb();
      if (stack_kb > result->stack_kb) result->stack_kb = stack_kb;
      measure_stack_at_kb = sample.memory_kb + job->limits.memory_kb / 8;
    }
    if (folders_exceed(job->folders, job->limits.folder_bytes)) result->ending = OVER_FILES;
    sampled_at += elapsed_us;
    elapsed_us = 0;
  }
}

void supervise(const struct job *job, const char *input, size_t length, struct result *result) {
  int in = create_input(input, length), out[2], err[2];
  open_pipe(out);
  open_pipe(err);
  root_pid = start_program(job, (int[]){in, out[1], err[1]});
  close(in);
  close(out[1]);
  close(err[1]);

  struct pollfd watched[WATCHED_COUNT] = {
      {out[0], POLLIN, 0}, {err[0], POLLIN, 0}, {child_pipe[0], POLLIN, 0}, {LIFELINE, POLLIN, 0}};
  struct exit_totals ended = {0};
  watch(job, watched, &ended, result);
  end_all(&ended);
  if (watched[JUDGE].revents) exit(0);

  while (drain(&watched[OUT], &result->out, 0)) continue;
  for (int reads = 0; reads < 32 && drain(&watched[ERR], &result->err, 1); reads++) continue;
  close(out[0]);
  close(err[0]);
  if (folders_exceed(job->folders, job->limits.folder_bytes)) result->ending = OVER_FILES;
  /* The sampled figures can be higher: wait4 misses the children of a process that ignores SIGCHLD. */
  if (ended.cpu_us > result->cpu_us) result->cpu_us = ended.cpu_us;
  if (ended.largest_kb > result->memory_kb) result->memory_kb = ended.largest_kb;
  result->exit_code = WIFEXITED(ended.status) ? WEXITSTATUS(ended.status) : 0;
  result->signal = WIFSIGNALED(ended.status) ? WTERMSIG(ended.status) : 0;
  result->start_errno = *start_errno;
}
#endif
