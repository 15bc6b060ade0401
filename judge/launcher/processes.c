/* Finds, measures and kills the processes of a run. */
#include "launcher.h"

#ifndef _WIN32
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_LISTED_PIDS = 4096 };

#ifdef __linux__
#include <dirent.h>
#include <fcntl.h>
#include <sys/prctl.h>

enum { MAX_STACKS_MEASURED = 4, MAX_MAP_LINES = 25000 };

struct process_tree {
  pid_t pids[MAX_LISTED_PIDS];
  int count, runnable;
};

struct status {
  char state;
  pid_t parent;
  long long ticks, pages;
};

void adopt_orphans(void) {
  /* A process that leaves its parent and its session is then still ours to count and to kill. */
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  /* A launcher that is not dumpable keeps programs out of its memory and out of its pipe to the judge. */
  prctl(PR_SET_DUMPABLE, 0);
}

static int read_proc(pid_t pid, const char *name, char *text, size_t size) {
  char path[320];
  snprintf(path, sizeof path, "/proc/%d/%s", (int)pid, name);
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  size_t length = 0;
  for (ssize_t got; length < size - 1 && (got = read(file, text + length, size - 1 - length)) > 0;)
    length += (size_t)got;
  close(file);
  text[length] = 0;
  return 1;
}

static int read_status(pid_t pid, const char *name, struct status *status) {
  char text[1024];
  if (!read_proc(pid, name, text, sizeof text)) return 0;
  /* The process's name comes first, and may itself contain ") ". */
  const char *fields = strrchr(text, ')');
  long long user, system, waited_user, waited_system;
  if (!fields ||
      sscanf(fields, ") %c %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %lld %lld %lld %lld %*s %*s %*s %*s %*s %*s %lld",
             &status->state, &status->parent, &user, &system, &waited_user, &waited_system, &status->pages) != 7)
    return 0;
  status->ticks = user + system + waited_user + waited_system;
  return 1;
}

static void add_pid(struct process_tree *tree, pid_t pid) {
  if (tree->count < MAX_LISTED_PIDS) tree->pids[tree->count++] = pid;
}

/* Searches all of /proc, for kernels that are built without /proc/PID/task/TID/children. */
static void scan_for_children(pid_t parent, struct process_tree *tree) {
  DIR *processes = opendir("/proc");
  if (!processes) return;
  struct status status;
  for (struct dirent *entry; (entry = readdir(processes));) {
    pid_t pid = atoi(entry->d_name);
    if (pid > 0 && read_status(pid, "stat", &status) && status.parent == parent) add_pid(tree, pid);
  }
  closedir(processes);
}

static void add_children(pid_t parent, struct process_tree *tree) {
  static char text[8 * MAX_LISTED_PIDS];
  static int has_children_files = -1;
  if (has_children_files < 0) has_children_files = access("/proc/thread-self/children", F_OK) == 0;
  if (!has_children_files) scan_for_children(parent, tree);

  char name[300];
  snprintf(name, sizeof name, "/proc/%d/task", (int)parent);
  DIR *tasks = opendir(name);
  if (!tasks) return;
  for (struct dirent *task; (task = readdir(tasks));) {
    if (task->d_name[0] == '.') continue;
    struct status status;
    snprintf(name, sizeof name, "task/%s/stat", task->d_name);
    if (parent != getpid() && !tree->runnable && read_status(parent, name, &status))
      tree->runnable = status.state == 'R' || status.state == 'D';
    snprintf(name, sizeof name, "task/%s/children", task->d_name);
    if (!has_children_files || !read_proc(parent, name, text, sizeof text)) continue;
    char *rest = text;
    for (long pid; (pid = strtol(rest, &rest, 10)) > 0;) add_pid(tree, (pid_t)pid);
  }
  closedir(tasks);
}

/* Parents come before their children, so a child that is reaped meanwhile is missed once, never counted twice. */
static const struct process_tree *list_descendants(void) {
  static struct process_tree tree;
  tree.count = tree.runnable = 0;
  add_children(getpid(), &tree);
  for (int at = 0; at < tree.count; at++) add_children(tree.pids[at], &tree);
  return &tree;
}

/* Resident memory with each shared page split among its users, so that a fork does not count it twice. */
static long long proportional_kb(pid_t pid, long long fallback) {
  char text[2048];
  if (!read_proc(pid, "smaps_rollup", text, sizeof text)) return fallback;
  const char *line = strstr(text, "\nPss:");
  return line ? atoll(line + strlen("\nPss:")) : 0;
}

struct sample sample_processes(pid_t root) {
  (void)root;
  const struct process_tree *tree = list_descendants();
  struct sample sample = {.runnable = tree->runnable};
  for (int at = 0; at < tree->count; at++) {
    struct status status;
    if (!read_status(tree->pids[at], "stat", &status)) continue;
    long long resident_kb = status.pages * (sysconf(_SC_PAGESIZE) / 1024);
    sample.processes++;
    sample.cpu_us += status.ticks * 1000000 / sysconf(_SC_CLK_TCK);
    sample.memory_kb += tree->count > 1 ? proportional_kb(tree->pids[at], resident_kb) : resident_kb;
  }
  return sample;
}

/*
 * In smaps, only the main thread's stack is labelled. Other stacks, such as Java's, are recognised by the guard of up
 * to 8 pages that lies just below them.
 */
static long long find_largest_stack_kb(pid_t pid) {
  char line[512], access[5];
  snprintf(line, sizeof line, "/proc/%d/smaps", (int)pid);
  FILE *maps = fopen(line, "re");
  if (!maps) return 0;
  unsigned long long start, end, guard_end = 0, largest_guard = 8 * (unsigned long long)sysconf(_SC_PAGESIZE);
  long long largest = 0, kb;
  /* A program with a huge number of mappings must not keep the launcher from enforcing the limits. */
  for (int is_stack = 0, lines = 0; lines < MAX_MAP_LINES && fgets(line, sizeof line, maps); lines++) {
    if (sscanf(line, "%llx-%llx %4s", &start, &end, access) == 3) {
      is_stack = start == guard_end || strstr(line, " [stack]");
      guard_end = strcmp(access, "---p") == 0 && end - start <= largest_guard ? end : 0;
    } else if (is_stack && sscanf(line, "Rss: %lld", &kb) == 1 && kb > largest) {
      largest = kb;
    }
  }
  fclose(maps);
  return largest;
}

long long measure_stack_kb(void) {
  const struct process_tree *tree = list_descendants();
  long long largest = 0;
  for (int at = 0; at < tree->count && at < MAX_STACKS_MEASURED; at++) {
    long long kb = find_largest_stack_kb(tree->pids[at]);
    if (kb > largest) largest = kb;
  }
  return largest;
}

void kill_processes(pid_t root) {
  if (root > 0) kill(-root, SIGKILL);
  /* The common case, a lone program that has been reaped, needs no search. */
  siginfo_t info;
  if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) != 0) return;
  const struct process_tree *tree = list_descendants();
  for (int at = 0; at < tree->count; at++) kill(tree->pids[at], SIGKILL);
}

#else
void adopt_orphans(void) {}

long long measure_stack_kb(void) { return 0; }

void kill_processes(pid_t root) {
  if (root <= 0 || kill(-root, SIGKILL) == 0) return;
  /* The process may be too new to have its own process group. */
  siginfo_t info;
  if (waitid(P_PID, (id_t)root, &info, WEXITED | WNOHANG | WNOWAIT) == 0) kill(root, SIGKILL);
}

#ifdef __APPLE__
#include <libproc.h>
#include <sys/sysctl.h>

/* The kernel counts in ticks, which are nanoseconds only on Intel. Under Rosetta, mach_timebase_info hides that. */
static long long microseconds_of(uint64_t ticks) {
  static uint64_t per_second;
  size_t size = sizeof per_second;
  if (per_second == 0 && sysctlbyname("hw.tbfrequency", &per_second, &size, NULL, 0) != 0) per_second = 1000000000;
  return (long long)(ticks * 1e6 / per_second);
}

/* On macOS, a run's processes are found by their process group. */
struct sample sample_processes(pid_t root) {
  static pid_t pids[MAX_LISTED_PIDS];
  int count = proc_listpids(PROC_PGRP_ONLY, (uint32_t)root, pids, sizeof pids) / (int)sizeof *pids;
  /* A program whose processes cannot be listed must not count as asleep. */
  struct sample sample = {.runnable = count <= 0};
  /* The list has the newest first. Parents are read first, so that a child reaped meanwhile is not counted twice. */
  for (int at = count - 1; at >= 0; at--) {
    struct rusage_info_v2 usage;
    struct proc_taskinfo task;
    if (proc_pidinfo(pids[at], PROC_PIDTASKINFO, 0, &task, sizeof task) != sizeof task) continue;
    if (proc_pid_rusage(pids[at], RUSAGE_INFO_V2, (rusage_info_t *)&usage) != 0) continue;
    sample.processes++;
    sample.cpu_us += microseconds_of(usage.ri_user_time + usage.ri_system_time);
    sample.cpu_us += microseconds_of(usage.ri_child_user_time + usage.ri_child_system_time);
    /* The footprint leaves out the libraries that processes share. */
    sample.memory_kb += (long long)((count > 1 ? usage.ri_phys_footprint : task.pti_resident_size) / 1024);
    if (task.pti_numrunning > 0) sample.runnable = 1;
  }
  return sample;
}

#else
/* On other systems, a run cannot be sampled. Its figures come from wait4, and RLIMIT_CPU ends an endless loop. */
struct sample sample_processes(pid_t root) {
  (void)root;
  return (struct sample){.processes = 1, .runnable = 1};
}
#endif
#endif
#endif
