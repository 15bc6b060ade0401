/** A fault of the judge in a file or a tool, and never a verdict. The library passes it on as a BlackoutError. */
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

/** The error codes that blame the path itself, rather than the disk or the system. */
const PATH_FAULTS = [
  'ENOENT',
  'ENOTDIR',
  'EACCES',
  'EPERM',
  'ELOOP',
  'ENAMETOOLONG',
  'EINVAL',
  'ERR_INVALID_ARG_VALUE',
];

export function isPathFault(error: unknown): boolean {
  return PATH_FAULTS.includes(errorCode(error instanceof SystemError ? error.cause : error) ?? '');
}

/**
 * Runs a file operation, and returns `otherwise` if its path is missing or inaccessible. Any other error is thrown, as
 * a failing disk must not pass for an absent file.
 */
export function unlessAbsent<Result>(operation: () => Result, otherwise: Result): Result {
  try {
    return operation();
  } catch (error) {
    if (isPathFault(error)) return otherwise;
    throw error;
  }
}

/** Returns an error's cause in plain words. For a common error code, that leaves out the system call and the path. */
export function describeError(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** Runs a file operation, and turns its failure into "cannot <action>: <cause>". */
export function withFileError<Result>(action: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw error instanceof SystemError
      ? error
      : new SystemError(`cannot ${action}: ${describeError(error)}`, { cause: error });
  }
}
