export function findTellingLine(stderr: string): string {
  return stderr.split('\n').at(-1) ?? '';
}
