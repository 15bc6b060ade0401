/** A file or a tool failed the judge: never a verdict. The library passes it on as a BlackoutError. */
export class SystemError extends Error {
  override readonly name: string = 'SystemError';
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'it already exists',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
  ELOOP: 'too many links',
  ENOEXEC: 'it is not a program for this machine',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why something failed, in words and without the call's name and path. */
export function causeOf(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** Runs a file operation, and turns its failure into "cannot <action>: <cause>". */
export function attempt<Result>(action: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw error instanceof SystemError ? error : new SystemError(`cannot ${action}: ${causeOf(error)}`);
  }
}
