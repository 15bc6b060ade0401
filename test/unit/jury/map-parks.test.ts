import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { mapParks } from '../../../src/jury/references/map-parks.js';

test('parks are worked on side by side, and come out in order', async () => {
  let [running, most] = [0, 0];
  const work = async (ms) => {
    most = Math.max(most, ++running);
    await sleep(ms);
    running--;
    return ms;
  };
  const results = [];
  for await (const result of mapParks([300, 1], work, undefined)) results.push(result);
  expect([results, most]).toEqual([[300, 1], Math.min(2, availableParallelism())]);
});

test('no park is started after an interruption', async () => {
  const stop = new AbortController();
  const started = [];
  const work = async (park) => (started.push(park), stop.abort());
  const consume = async () => {
    for await (const _ of mapParks([1, 2, 3, 4], work, stop.signal));
  };
  await expect(consume()).rejects.toThrow('aborted');
  expect(started).toEqual([1]);
});
