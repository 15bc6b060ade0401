// The one comparison of names, for a gradebook's rows and for --pick. It goes by whole words, never by a part of one.
// Course sites drop or change signs and accents when they put a name into a file's.

interface Person {
  readonly name: string;
  readonly id: string | null;
}

/** Moodle escapes a group's name as HTML, and then drops what a file's name may not hold: & becomes "amp;". */
export const dropUnsafe = (name: string): string =>
  name
    .normalize()
    .replace(/(?:amp|lt|gt|quot|#0?39);|[&<>"'`|:\\/]/g, '')
    .replace(/[_\s]+/g, ' ')
    .trim();

/** The words and numbers of a name, without case or accents. */
export function wordsOfName(name: string): string[] {
  const plain = dropUnsafe(name).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return plain.match(/\p{L}+|\p{N}+/gu) ?? [];
}

/** Whether two names have the same words, in any order. Canvas runs them together in lower case: "Lee, Ann" is leeann. */
export function isSameName(known: string, given: string): boolean {
  const [words, givenWords] = [wordsOfName(known), wordsOfName(given)];
  if (words.length === 0) return false;
  const isRunTogether = /^[^\s\p{Lu}]+$/u.test(given) && words.join('') === givenWords.join('');
  return isRunTogether || words.toSorted().join(' ') === givenWords.toSorted().join(' ');
}

/** Whether some work in a download is this row's own. A group's id may also be a participant's, so the id is not enough. */
export function isSamePerson(row: Person, student: Person): boolean {
  if (student.id === null || student.id !== row.id) return false;
  // A blind download calls everyone "Participant", and the sheet says "Participant 123".
  const isBlind = wordsOfName(row.name).join('') === wordsOfName(student.name + student.id).join('');
  return isBlind || isSameName(row.name, student.name);
}

/** Whether some work is this row's copy of a group's, which older versions of Moodle call "Group-Name". */
export function isMembersCopy(row: Person, { name, id }: Person): boolean {
  return [...name.matchAll(/-/g)].some(({ index }) => isSamePerson(row, { name: name.slice(index + 1), id }));
}
