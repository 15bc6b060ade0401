// Blackboard names a file Task_user_attempt_2026-03-02-10-15-00_file, and adds a receipt for each attempt, named
// Task_user_attempt_DATE.txt. The word "attempt" is in the site's language.
import type { DownloadEntry, ParsedListing, Site } from './site.js';

const NAME = /^(?<owner>.+?_.+?)_\p{L}[^_]*_(?<date>\d{4}(?:-\d\d){5})(?:_(?<file>.+)|\.txt)$/isu;
/** Matches the receipt's line that names the student, such as "Name: Ann Stone (astone)". */
const RECEIPT = /^\ufeff?(?:Name|Nom|Naam|Nombre|Nome)\s*:[ \t]*(?<fullName>\S.*?)(?: \((?<user>[^()]+)\))?[ \t]*$/m;

/** Task names and user names may both contain _, so the task's name is found as the prefix that all names share. */
function findTask(owners: readonly string[]): string {
  let [task = ''] = owners;
  for (const owner of owners) while (!owner.startsWith(task)) task = task.slice(0, -1);
  return task.slice(0, Math.max(0, task.lastIndexOf('_')));
}

function read(listing: readonly DownloadEntry[]): ParsedListing {
  const matches = listing.map(({ name }) => NAME.exec(name)?.groups);
  const task = findTask(matches.flatMap((match) => match?.owner ?? []));
  const receipts = new Map<string, Partial<Record<string, string>> | undefined>();
  for (const [at, match] of matches.entries())
    if (match && !match.file) receipts.set(match.owner, RECEIPT.exec(listing[at].head())?.groups);
  const parsedNames = matches.map((match) => {
    if (!match) return undefined;
    const { owner, date, file } = match;
    const { fullName, user } = receipts.get(owner) ?? {};
    const guess = owner.slice((task.length || owner.lastIndexOf('_')) + 1);
    const id = user && owner.endsWith(`_${user}`) ? user : guess;
    const attempt = { date, order: Number(date.replaceAll('-', '')) };
    return { owner, label: id, id, fullName, file, attempt, ungradedKind: file ? undefined : ('receipt' as const) };
  });
  return { parsedNames };
}

export const blackboard: Site = { read };
