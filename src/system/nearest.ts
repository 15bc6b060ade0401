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

function distance(typed: string, name: string): number {
  const [word, other] = [typed.toLowerCase(), name.toLowerCase()];
  return word.length > 2 && other.startsWith(word) ? 1 : editDistance(word, other);
}

/** The name that is most like a mistyped one. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const distances = names.map((name) => distance(typed, name));
  return names[distances.indexOf(Math.min(...distances))];
}

/** Returns "; did you mean X?" for the name nearest to a mistyped name, or '' if no name is near. */
export function suggestion(typed: string, names: readonly string[], prefix: string = ''): string {
  const name = nearest(typed, names);
  return name !== undefined && distance(typed, name) <= Math.max(2, typed.length / 3)
    ? `; did you mean ${prefix}${name}?`
    : '';
}
