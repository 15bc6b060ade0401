import type { Group } from '../anneal/groups.js';

export function contains(group: Group, subgroup: Group): boolean {
  return subgroup.every((rex) => group.includes(rex));
}

/**
 * A group of `size` of the `candidates` that contains none of the `excluded` groups, or undefined if there is none.
 * It favours the earlier candidates.
 */
export function groupAvoiding(candidates: Group, excluded: readonly Group[], size: number): Group | undefined {
  const search = (remaining: Group, intactGroups: readonly Group[], fixed: Group): Group | undefined => {
    const choices = intactGroups
      .map((group) => group.filter((rex) => !fixed.includes(rex)))
      .toSorted((a, b) => a.length - b.length);
    // Each of a set of disjoint groups must lose a member, which bounds the size that can be reached.
    const counted = new Set<number>();
    let maxSize = remaining.length;
    for (const group of choices) {
      if (group.some((rex) => counted.has(rex))) continue;
      for (const rex of group) counted.add(rex);
      maxSize--;
    }
    if (maxSize < size) return undefined;
    if (choices.length === 0) return remaining.slice(0, size);
    const lastFirst = remaining.filter((rex) => choices[0].includes(rex)).toReversed();
    for (const [tried, rex] of lastFirst.entries()) {
      const found = search(
        remaining.filter((other) => other !== rex),
        intactGroups.filter((group) => !group.includes(rex)),
        [...fixed, ...lastFirst.slice(0, tried)],
      );
      if (found) return found;
    }
    return undefined;
  };
  return search(candidates, excluded, []);
}
