function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let done = 1; done <= a.length; done++) {
    const above = row;
    row = [done];
    for (let at = 1; at <= b.length; at++) {
      row.push(Math.min(above[at] + 1, row[at - 1] + 1, above[at - 1] + (a[done - 1] === b[at - 1] ? 0 : 1)));
    }
  }
  return row[b.length];
}

/** "; did you mean X?" for the name nearest to a mistyped one, or nothing if none is near. */
export function suggestion(typed: string, names: readonly string[], prefix: string = ''): string {
  const word = typed.toLowerCase();
  const distance = (name: string): number => (word.length > 2 && name.startsWith(word) ? 1 : editDistance(word, name));
  const [nearest] = names.toSorted((a, b) => distance(a) - distance(b));
  return nearest !== undefined && distance(nearest) <= Math.max(2, word.length / 3)
    ? `; did you mean ${prefix}${nearest}?`
    : '';
}
