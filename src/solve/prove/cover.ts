import type { Group } from '../anneal/groups.js';

export function contains(group: Group, part: Group): boolean {
  return part.every((rex) => group.includes(rex));
}

/**
 * A group of `size` of the `candidates` that contains none of the `excluded` groups, or undefined if there is none.
 * It favours the earlier candidates.
 */
export function groupAvoiding(candidates: Group, excluded: readonly Group[], size: number): Group | undefined {
  const search = (left: Group, whole: readonly Group[], fixed: Group): Group | undefined => {
    const choices = whole
      .map((group) => group.filter((rex) => !fixed.includes(rex)))
      .toSorted((a, b) => a.length - b.length);
    // Groups with no member in common each cost one.
    const counted = new Set<number>();
    let most = left.length;
    for (const group of choices) {
      if (group.some((rex) => counted.has(rex))) continue;
      for (const rex of group) counted.add(rex);
      most--;
    }
    if (most < size) return undefined;
    if (choices.length === 0) return left.slice(0, size);
    const lastFirst = left.filter((rex) => choices[0].includes(rex)).toReversed();
    for (const [tried, rex] of lastFirst.entries()) {
      const found = search(
        left.filter((other) => other !== rex),
        whole.filter((group) => !group.includes(rex)),
        [...fixed, ...lastFirst.slice(0, tried)],
      );
      if (found) return found;
    }
    return undefined;
  };
  return search(candidates, excluded, []);
}
