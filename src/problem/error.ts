/** A fault of the judge, such as wrong usage, a broken test or a missing tool. The message is written for users. */
export class BlackoutError extends Error {
  override readonly name: string = 'BlackoutError';
}
