import { availableParallelism } from 'node:os';
import { pMapIterable } from 'p-map';
import { yieldToSignals } from '../../system/progress.js';

/** Each HiGHS thread holds its own memory, so their number is capped. */
const MAX_THREADS = 8;
/** This many results may queue behind an unfinished park: one hard park takes as long as this many easy ones. */
const MAX_QUEUED_RESULTS = 100;

/** Works on one park per core. The results come in order, so they are the same on any number of cores. */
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
  const concurrency = Math.min(availableParallelism(), MAX_THREADS);
  return pMapIterable(items, workUnlessStopped, { concurrency, backpressure: MAX_QUEUED_RESULTS });
}
