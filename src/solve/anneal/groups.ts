import type { Random } from '../../problem/generate/random.js';

/** A set of T-Rexes, as indices into a list of T-Rexes. */
export type Group = readonly number[];

/** There are 252 groups of 5 out of 10, so contest parks never need sampling. */
const MAX_LISTED_GROUPS = 252;
const SAMPLE_SIZE = 24;

/** Every group of `size` out of `count`, or undefined if there are too many to list. */
function everyGroup(count: number, size: number): Group[] | undefined {
  let total = 1;
  for (let taken = 0; taken < Math.min(size, count - size); taken++) total = (total * (count - taken)) / (taken + 1);
  if (total > MAX_LISTED_GROUPS) return undefined;
  const extend = (group: Group, from: number): Group[] => {
    if (group.length === size) return [group];
    if (count - from < size - group.length) return [];
    return [...extend([...group, from], from + 1), ...extend(group, from + 1)];
  };
  return extend([], 0);
}

/**
 * Returns groups that are one larger than `held`: all of them, most similar first, or else a sample of similar ones.
 */
export function largerGroups(count: number, held: Group, random: Random): Group[] {
  const members = new Set(held);
  const shared = (group: Group): number => group.filter((rex) => members.has(rex)).length;
  const listed = everyGroup(count, held.length + 1);
  if (listed) return listed.toSorted((a, b) => shared(b) - shared(a));
  const others = Array.from({ length: count }, (_, rex) => rex).filter((rex) => !members.has(rex));
  return Array.from({ length: SAMPLE_SIZE }, (_, sample) => {
    const swaps = Math.min(sample % 3, held.length, others.length - 1);
    const group = [...random.shuffled(held).slice(swaps), ...random.shuffled(others).slice(0, swaps + 1)];
    return group.toSorted((a, b) => a - b);
  });
}
