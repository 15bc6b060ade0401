/** The callbacks that follow a long operation, and the signal that stops it. */
export interface Observer {
  /** Aborting ends the programs that are running. */
  readonly signal?: AbortSignal;
  /** Receives the current activity and, if it can be counted, how much of it is done. */
  readonly onProgress?: (progress: Progress) => void;
  /** Receives a message that the user should see, though it changes no result. */
  readonly onNotice?: (message: string) => void;
}

export interface Progress {
  readonly activity: string;
  readonly done?: number;
  readonly total?: number;
}

const MAX_BLOCKING_MS = 50;

/** Calls `work` for each item, pausing every 50 ms so that Ctrl-C is noticed. Throws if `signal` is then aborted. */
export async function forEachInterruptibly<Item>(
  items: Iterable<Item>,
  signal: AbortSignal | undefined,
  work: (item: Item) => void,
): Promise<void> {
  let lastPauseMs = Date.now();
  for (const item of items) {
    work(item);
    if (Math.abs(Date.now() - lastPauseMs) < MAX_BLOCKING_MS) continue;
    await yieldToSignals();
    signal?.throwIfAborted();
    lastPauseMs = Date.now();
  }
}

/** Lets Ctrl-C be noticed between stretches of work that do not wait for anything. */
export function yieldToSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
