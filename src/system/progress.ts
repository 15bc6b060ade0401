/** Ways to follow and to stop long work. */
export interface Observer {
  /** Aborting ends the programs that are running. */
  readonly signal?: AbortSignal;
  /** What is being worked on, and if it can be counted, how much of it is done. */
  readonly onProgress?: (progress: Progress) => void;
  /** Something that the user should know, though it changes no result. */
  readonly onNotice?: (message: string) => void;
}

export interface Progress {
  readonly activity: string;
  readonly done?: number;
  readonly total?: number;
}

const MAX_BLOCKING_MS = 50;

/** Does some work for each item, with pauses in which Ctrl-C is noticed. It throws if `signal` is aborted in one. */
export async function forEachInterruptibly<Item>(
  items: Iterable<Item>,
  signal: AbortSignal | undefined,
  work: (item: Item) => void,
): Promise<void> {
  let pausedMs = Date.now();
  for (const item of items) {
    work(item);
    if (Math.abs(Date.now() - pausedMs) < MAX_BLOCKING_MS) continue;
    await yieldToSignals();
    signal?.throwIfAborted();
    pausedMs = Date.now();
  }
}

/** Lets Ctrl-C be noticed between stretches of work that do not wait for anything. */
export function yieldToSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
