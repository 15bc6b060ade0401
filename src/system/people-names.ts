// Course sites drop or change spaces, signs and accents when they put a name into a file's.

/** Moodle escapes a group's name as HTML, and then drops what a file's name may not hold: & becomes "amp;". */
export const dropUnsafe = (name: string): string =>
  name.normalize().replace(/(?:amp|lt|gt|quot|#0?39);|[&<>"'`|:\\/_\s]/g, '');

/** What is left of a name in the file names of any site. */
export const keepLetters = (name: string): string =>
  dropUnsafe(name)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Whether some word of a name in a gradebook stands in a name from a download. */
export function sharesWord(enrolled: string, downloaded: string): boolean {
  const words = enrolled.split(/[\s,-]+/).map(keepLetters);
  return words.some((word) => word !== '' && keepLetters(downloaded).includes(word));
}
