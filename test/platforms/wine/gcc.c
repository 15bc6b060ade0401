/*
 * Stands in for a contestant's gcc.exe or g++.exe under Wine, as Debian's MinGW runs only on Linux. Wine's pipes do
 * not reach a Linux program, so the streams go through files.
 */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

static char *(*unix_file_name)(const wchar_t *);

static char *unix_word(const wchar_t *word) {
  if (word[0] && word[1] == L':') return unix_file_name(word);
  char *text = malloc(4 * wcslen(word) + 1);
  WideCharToMultiByte(CP_UTF8, 0, word, -1, text, (int)(4 * wcslen(word) + 1), NULL, NULL);
  for (char *letter = text; *letter; letter++)
    if (*letter == '\\') *letter = '/';
  return text;
}

static void copy(FILE *from, FILE *to) {
  for (int byte; (byte = getc(from)) != EOF;) putc(byte, to);
  fclose(from);
  fclose(to);
}

int wmain(int argc, wchar_t **argv) {
  unix_file_name = (void *)GetProcAddress(GetModuleHandleA("kernel32"), "wine_get_unix_file_name");
  int (*spawn)(char **, int) = (void *)GetProcAddress(GetModuleHandleA("ntdll"), "__wine_unix_spawnvp");
  wchar_t here[MAX_PATH], files[3][MAX_PATH];
  GetCurrentDirectoryW(MAX_PATH, here);
  for (int stream = 0; stream < 3; stream++) {
    _setmode(stream, _O_BINARY);
    GetTempFileNameW(L"C:\\windows\\temp", L"gcc", 0, files[stream]);
  }
  copy(stdin, _wfopen(files[0], L"wb"));

  char *script = "exec <\"$1\" >\"$2\" 2>\"$3\"; cd \"$0\"; shift 3; exec env -i PATH=/usr/bin " COMPILER " \"$@\"";
  char *line[256] = {"/bin/sh", "-c", script, unix_word(here)}, **next = line + 4;
  for (int stream = 0; stream < 3; stream++) *next++ = unix_word(files[stream]);
  for (int at = 1; at < argc && at < 240; at++) *next++ = unix_word(argv[at]);
  int status = spawn(line, TRUE);

  copy(_wfopen(files[1], L"rb"), stdout);
  copy(_wfopen(files[2], L"rb"), stderr);
  for (int stream = 0; stream < 3; stream++) DeleteFileW(files[stream]);
  return status;
}
