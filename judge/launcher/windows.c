/* The launcher's work on Windows. Each run has a Job Object, which counts and kills all its processes. */
#include "launcher.h"

#ifdef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

#include <psapi.h>
#include <tlhelp32.h>

enum { MAX_TRACKED_PROCESSES = 1024, MAX_LONG_PATH_CHARS = 32768, EXIT_TIMEOUT_MS = 10000 };

/* Windows does not say whether a program is asleep. It counts as asleep once it has used no CPU for this long. */
enum { ASLEEP_AFTER_US = 1000000 };

/* Both are read from the launcher's raw command line, as argv loses quotes and characters outside the code page. */
static wchar_t *command_line, scratch[MAX_LONG_PATH_CHARS];

static _Noreturn void fail_in_windows(const char *action) {
  DWORD error = GetLastError();
  if (error == ERROR_DISK_FULL)
    fprintf(stderr, "cannot %s: the disk is full\n", action);
  else
    fprintf(stderr, "cannot %s: Windows error %lu\n", action, error);
  exit(2);
}

/* Copies one argument without its quotes, and returns the rest of the line. */
static wchar_t *take_argument(wchar_t *line, wchar_t *argument) {
  for (int quoted = 0; *line && (quoted || *line != L' '); line++) {
    if (*line == L'"')
      quoted = !quoted;
    else
      *argument++ = *line;
  }
  *argument = 0;
  return *line ? line + 1 : line;
}

/* Windows has no sandbox, so there is one scratch folder: the argument before "--". */
void prepare(void) {
  command_line = GetCommandLineW();
  while (*command_line && wcsncmp(command_line, L"-- ", 3) != 0) command_line = take_argument(command_line, scratch);
  command_line += wcslen(L"-- ");
  for (int stream = 0; stream < 3; stream++) {
    _setmode(stream, _O_BINARY);
    SetHandleInformation((HANDLE)_get_osfhandle(stream), HANDLE_FLAG_INHERIT, 0);
  }
  /* Programs inherit this error mode, so a crash opens no window that waits for a click. */
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
}

/* The Job Object kills its processes when the launcher ends. */
void kill_current_run(void) {}

static long long ticks_of(FILETIME time) { return (long long)time.dwHighDateTime << 32 | time.dwLowDateTime; }

static void survey_folder(size_t length, struct survey *survey) {
  WIN32_FIND_DATAW entry;
  wcscpy(scratch + length, L"\\*");
  HANDLE listing = FindFirstFileW(scratch, &entry);
  for (int more = listing != INVALID_HANDLE_VALUE; more && survey->entries <= survey->max_entries;
       more = FindNextFileW(listing, &entry)) {
    if (wcscmp(entry.cFileName, L".") == 0 || wcscmp(entry.cFileName, L"..") == 0) continue;
    survey->entries++;
    for (const wchar_t *letter = entry.cFileName; *letter; letter++) add_to_digest(survey, *letter);
    add_to_digest(survey, entry.dwFileAttributes);
    if (!(entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)) {
      add_to_digest(survey, entry.nFileSizeLow);
      add_to_digest(survey, ticks_of(entry.ftLastWriteTime));
    } else if (length + MAX_PATH + 4 < MAX_LONG_PATH_CHARS) {
      wcscpy(scratch + length + 1, entry.cFileName);
      survey_folder(wcslen(scratch), survey);
      scratch[length] = L'\\';
    }
  }
  if (listing != INVALID_HANDLE_VALUE) FindClose(listing);
  scratch[length] = 0;
}

void survey_folders(char **folders, struct survey *survey) {
  (void)folders;
  survey_folder(wcslen(scratch), survey);
}

static SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};

/* The input is a file, not a pipe: the program may seek in it, or never read it. */
static HANDLE create_input(const char *bytes, size_t length) {
  wchar_t folder[MAX_PATH + 1], path[MAX_PATH + 1];
  if (!GetTempPathW(MAX_PATH, folder) || !GetTempFileNameW(folder, L"in", 0, path))
    fail_in_windows("create the input file");
  HANDLE file = CreateFileW(path, GENERIC_READ | GENERIC_WRITE, 0, &inherited, OPEN_EXISTING,
                            FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, NULL);
  DWORD wrote;
  if (file == INVALID_HANDLE_VALUE || !WriteFile(file, bytes, (DWORD)length, &wrote, NULL))
    fail_in_windows("write the input file");
  SetFilePointer(file, 0, NULL, FILE_BEGIN);
  return file;
}

/* A pipe cannot be waited for together with a process, so each pipe has a thread that reads it. */
struct reader {
  struct capture *capture;
  int keep_end;
  HANDLE from, to, thread;
};

static DWORD WINAPI read_to_end(void *argument) {
  struct reader *reader = argument;
  for (DWORD got;; reader->capture->length += got) {
    size_t size;
    char *space = free_space_in(reader->capture, reader->keep_end, &size);
    if (size == 0 || !ReadFile(reader->from, space, size < BLOCK_BYTES ? (DWORD)size : BLOCK_BYTES, &got, NULL))
      return 0;
  }
}

static void start_reader(struct reader *reader) {
  if (!CreatePipe(&reader->from, &reader->to, &inherited, BLOCK_BYTES)) fail_in_windows("open a pipe");
  SetHandleInformation(reader->from, HANDLE_FLAG_INHERIT, 0);
  reader->thread = CreateThread(NULL, 0, read_to_end, reader, 0, NULL);
  if (!reader->thread) fail_in_windows("start a thread");
}

static void finish_reader(struct reader *reader) {
  if (WaitForSingleObject(reader->thread, EXIT_TIMEOUT_MS) != WAIT_OBJECT_0)
    fail_in_windows("read the program's output");
  CloseHandle(reader->thread);
  CloseHandle(reader->from);
}

/* A process that was seen in a run. An open handle keeps its figures after it has ended. */
struct process {
  DWORD id;
  HANDLE handle, wine_thread;
};

struct run {
  HANDLE job_object;
  struct process seen[MAX_TRACKED_PROCESSES];
  int count;
};

/* Wine counts no time for a Job Object or for another process, only for threads. Returns NULL on real Windows. */
static HANDLE first_thread_under_wine(DWORD process) {
  if (!GetProcAddress(GetModuleHandleW(L"ntdll"), "wine_get_version")) return NULL;
  HANDLE threads = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
  THREADENTRY32 thread = {.dwSize = sizeof thread};
  int more = Thread32First(threads, &thread);
  while (more && thread.th32OwnerProcessID != process) more = Thread32Next(threads, &thread);
  CloseHandle(threads);
  return more ? OpenThread(THREAD_QUERY_INFORMATION, FALSE, thread.th32ThreadID) : NULL;
}

static void track_process(struct run *run, DWORD id) {
  for (int at = 0; at < run->count; at++)
    if (run->seen[at].id == id) return;
  if (run->count == MAX_TRACKED_PROCESSES) return;
  HANDLE handle = OpenProcess(PROCESS_QUERY_INFORMATION | PROCESS_VM_READ | SYNCHRONIZE, FALSE, id);
  if (handle) run->seen[run->count++] = (struct process){id, handle, first_thread_under_wine(id)};
}

static long long cpu_us_of(const struct run *run) {
  enum { TICKS_PER_US = 10 };
  JOBOBJECT_BASIC_ACCOUNTING_INFORMATION all;
  if (!QueryInformationJobObject(run->job_object, JobObjectBasicAccountingInformation, &all, sizeof all, NULL))
    fail_in_windows("measure the program's time");
  long long ticks = all.TotalUserTime.QuadPart + all.TotalKernelTime.QuadPart;
  if (ticks > 0) return ticks / TICKS_PER_US;
  FILETIME created, exited, kernel, user;
  for (int at = 0; at < run->count; at++)
    if (run->seen[at].wine_thread && GetThreadTimes(run->seen[at].wine_thread, &created, &exited, &kernel, &user))
      ticks += ticks_of(kernel) + ticks_of(user);
  return ticks / TICKS_PER_US;
}

/* Memory is the working set, as on other systems. The Job Object's own figure also counts what is never touched. */
static struct sample sample_run(struct run *run) {
  static struct {
    DWORD assigned, listed;
    ULONG_PTR ids[MAX_TRACKED_PROCESSES];
  } live;
  live.listed = 0;
  QueryInformationJobObject(run->job_object, JobObjectBasicProcessIdList, &live, sizeof live, NULL);
  for (DWORD at = 0; at < live.listed; at++) track_process(run, (DWORD)live.ids[at]);

  long long together = 0, largest = 0;
  for (int at = 0; at < run->count; at++) {
    PROCESS_MEMORY_COUNTERS memory;
    if (!GetProcessMemoryInfo(run->seen[at].handle, &memory, sizeof memory)) continue;
    if ((long long)memory.PeakWorkingSetSize > largest) largest = memory.PeakWorkingSetSize;
    if (WaitForSingleObject(run->seen[at].handle, 0) == WAIT_TIMEOUT) together += memory.WorkingSetSize;
  }
  return (struct sample){.cpu_us = cpu_us_of(run),
                         .memory_kb = (together > largest ? together : largest) / 1024,
                         .processes = live.listed};
}

static HANDLE create_job_object(void) {
  HANDLE job_object = CreateJobObjectW(NULL, NULL);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION rules = {.BasicLimitInformation.LimitFlags =
                                                    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                    JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
  if (!job_object || !SetInformationJobObject(job_object, JobObjectExtendedLimitInformation, &rules, sizeof rules))
    fail_in_windows("create a Job Object");
  return job_object;
}

static int errno_of(DWORD error) {
  if (error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND) return ENOENT;
  return error == ERROR_ACCESS_DENIED || error == ERROR_SHARING_VIOLATION ? EACCES : ENOEXEC;
}

/* Starts the program suspended, so that it joins the Job Object before it has children. Returns NULL on failure. */
static HANDLE start_program(struct run *run, HANDLE in, HANDLE out, HANDLE err) {
  STARTUPINFOW streams = {
      .cb = sizeof streams, .dwFlags = STARTF_USESTDHANDLES, .hStdInput = in, .hStdOutput = out, .hStdError = err};
  PROCESS_INFORMATION started;
  if (!CreateProcessW(NULL, command_line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &streams, &started))
    return NULL;
  if (!AssignProcessToJobObject(run->job_object, started.hProcess)) {
    TerminateProcess(started.hProcess, 1);
    fail_in_windows("put the program in a Job Object");
  }
  track_process(run, started.dwProcessId);
  ResumeThread(started.hThread);
  CloseHandle(started.hThread);
  return started.hProcess;
}

static void watch(struct run *run, HANDLE root, const struct limits *limits, struct result *result) {
  DWORD sampled_at = GetTickCount();
  long long busy_at_us = 0;
  while (result->ending == ENDED_ITSELF && result->out.length < result->out.capacity &&
         WaitForSingleObject(root, SAMPLE_EVERY_US / 1000) == WAIT_TIMEOUT) {
    struct sample sample = sample_run(run);
    if (sample.cpu_us > result->cpu_us) busy_at_us = result->wall_us;
    sample.runnable = result->wall_us - busy_at_us < ASLEEP_AFTER_US;
    DWORD elapsed_ms = GetTickCount() - sampled_at;
    sampled_at += elapsed_ms;
    take_sample(&sample, elapsed_ms * 1000LL, limits, result);
  }
}

static void end_all(struct run *run, struct result *result) {
  struct sample last = sample_run(run);
  if (last.cpu_us > result->cpu_us) result->cpu_us = last.cpu_us;
  if (last.memory_kb > result->memory_kb) result->memory_kb = last.memory_kb;
  TerminateJobObject(run->job_object, 1);
  for (int at = 0; at < run->count; at++) {
    WaitForSingleObject(run->seen[at].handle, EXIT_TIMEOUT_MS);
    CloseHandle(run->seen[at].handle);
    if (run->seen[at].wine_thread) CloseHandle(run->seen[at].wine_thread);
  }
}

void supervise(const struct job *job, const char *input, size_t length, struct result *result) {
  struct run run = {.job_object = create_job_object()};
  struct reader out = {.capture = &result->out}, err = {.capture = &result->err, .keep_end = 1};
  start_reader(&out);
  start_reader(&err);
  HANDLE in = create_input(input, length), root = start_program(&run, in, out.to, err.to);
  if (!root) result->start_errno = errno_of(GetLastError());
  CloseHandle(in);
  CloseHandle(out.to);
  CloseHandle(err.to);
  if (root) {
    watch(&run, root, &job->limits, result);
    end_all(&run, result);
    DWORD exit_code = 0;
    GetExitCodeProcess(root, &exit_code);
    result->exit_code = exit_code;
    CloseHandle(root);
  }
  finish_reader(&out);
  finish_reader(&err);
  CloseHandle(run.job_object);
}
#endif
