/* Tells whether a run has changed the folders that it may write to, without reading any file. */
#include "launcher.h"

#ifndef _WIN32
#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

/* Adds an entry and all that lies under it to the survey. Other mounts are not entered. */
static void visit(int parent, const char *name, const dev_t *device, struct survey *survey) {
  struct stat status;
  survey->entries++;
  if (fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) != 0 || (device && status.st_dev != *device)) return;
  for (const char *letter = name; *letter; letter++) add_to_digest(survey, (unsigned char)*letter);
  const unsigned long long metadata[] = {status.st_ino,         status.st_mode,         status.st_size,
                                         status.st_mtim.tv_sec, status.st_mtim.tv_nsec, status.st_ctim.tv_sec,
                                         status.st_ctim.tv_nsec};
  for (size_t at = 0; at < sizeof metadata / sizeof *metadata; at++) add_to_digest(survey, metadata[at]);
  if (!S_ISDIR(status.st_mode)) return;

  int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
  if (!folder) return;
  for (struct dirent *entry; survey->entries <= survey->max_entries && (entry = readdir(folder));)
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
      visit(descriptor, entry->d_name, &status.st_dev, survey);
  closedir(folder);
}

void survey_folders(char **folders, struct survey *survey) {
  for (; *folders; folders++) visit(AT_FDCWD, *folders, NULL, survey);
}

/* Enforces the folders' size limit where bubblewrap lacks --size. Each folder is a file system of its own. */
int folders_exceed(char **folders, long long bytes) {
  struct statvfs disk;
  for (; bytes > 0 && *folders; folders++)
    if (statvfs(*folders, &disk) == 0 && (long long)((disk.f_blocks - disk.f_bfree) * disk.f_frsize) > bytes) return 1;
  return 0;
}
#endif
