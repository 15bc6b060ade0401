/** Wrong usage, a broken test or a missing tool: never a verdict. The message is fit to show as it is. */
export class BlackoutError extends Error {
  override readonly name: string = 'BlackoutError';
}
