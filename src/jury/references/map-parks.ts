import { availableParallelism } from 'node:os';
import { pMapIterable } from 'p-map';
import { yieldToSignals } from '../../system/progress.js';

/** Each thread of HiGHS holds its own memory. */
const MAX_AT_ONCE = 8;
/** One hard park takes as long as this many easy ones, which need not wait for it. */
const MAX_AHEAD = 100;

/** Works on a park for each core. The results come in order, so they are the same on any number of cores. */
export function mapParks<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  work: (item: Item) => Promise<Result>,
  signal: AbortSignal | undefined,
): AsyncIterable<Result> {
  const workUnlessStopped = async (item: Item): Promise<Result> => {
    await yieldToSignals();
    signal?.throwIfAborted();
    return work(item);
  };
  const concurrency = Math.min(availableParallelism(), MAX_AT_ONCE);
  return pMapIterable(items, workUnlessStopped, { concurrency, backpressure: MAX_AHEAD });
}
