// Compares people's names, for a gradebook's rows and for --pick. Only whole words match, never a part of a word.
// Course sites drop or change punctuation and accents when they put a person's name into a file name.

interface Person {
  readonly name: string;
  readonly id: string | null;
}

/**
 * Drops the characters that a file name may not hold, and the remains of their HTML escapes. Moodle escapes a group's
 * name as HTML before it drops those characters, so & becomes "amp;".
 */
export const dropUnsafeCharacters = (name: string): string =>
  name
    .normalize()
    .replace(/(?:amp|lt|gt|quot|#0?39);|[&<>"'`|:\\/]/g, '')
    .replace(/[_\s]+/g, ' ')
    .trim();

/** The words and numbers of a name, without case or accents. */
export function wordsOfName(name: string): string[] {
  const plain = dropUnsafeCharacters(name).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return plain.match(/\p{L}+|\p{N}+/gu) ?? [];
}

/** Whether two names have the same words, in any order. Canvas joins the words in lower case: "Lee, Ann" is leeann. */
export function isSameName(known: string, given: string): boolean {
  const [words, givenWords] = [wordsOfName(known), wordsOfName(given)];
  if (words.length === 0) return false;
  const isRunTogether = /^[^\s\p{Lu}]+$/u.test(given) && words.join('') === givenWords.join('');
  return isRunTogether || words.toSorted().join(' ') === givenWords.toSorted().join(' ');
}

/**
 * Whether a student in a download is the person in a gradebook's row. The id alone is not enough, as a group may have
 * the same id as a participant.
 */
export function isSamePerson(row: Person, student: Person): boolean {
  if (student.id === null || student.id !== row.id) return false;
  // A blind download calls everyone "Participant", and the sheet says "Participant 123".
  const isBlind = wordsOfName(row.name).join('') === wordsOfName(student.name + student.id).join('');
  return isBlind || isSameName(row.name, student.name);
}

/**
 * Whether a submission is this row's copy of a group's submission, which older versions of Moodle name "Group-Name".
 */
export function isMembersCopy(row: Person, { name, id }: Person): boolean {
  return [...name.matchAll(/-/g)].some(({ index }) => isSamePerson(row, { name: name.slice(index + 1), id }));
}
