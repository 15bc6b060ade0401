// Names each student's feedback page, so that the course site accepts it as an upload.
import { basename } from 'node:path';
import { moodle, nameMoodleFolder } from '../intake/class/sites/moodle.js';
import type { Site } from '../intake/class/sites/site.js';
import { SITES } from '../intake/class/sites/known-sites.js';
import type { Student } from '../results/reports.js';
import { compareNames } from '../system/file-names.js';
import { storableName } from '../system/zip/zip-names.js';
import { FEEDBACK_PAGE } from './feedback-checksum.js';

export interface Recipient {
  readonly name: string;
  readonly path: string;
  readonly student?: Student;
}

export interface PageName {
  /** A path with / as separator. It is valid on any system, and unique even if letter case is ignored. */
  readonly file: string;
  /** Whether the course site can tell from the path whose page it is. */
  readonly isAddressed: boolean;
}

function makeSafe(name: string): string {
  // The name must not be hidden, look like junk, or lead out of the folder.
  const plain = name.replace(/[/\\<>:"|?*\p{Cc}\p{Cs}]|^[.~ ]|[.~ ]$/gu, '-');
  return storableName(plain || '-', 'win32');
}

/** Returns the site that named this submission. The id must match, as a picked file may carry somebody else's id. */
function findSite({ path, student }: Recipient): Site | undefined {
  const listing = [{ name: basename(path), head: () => '' }];
  return SITES.find((site) => site.read(listing).parsedNames[0]?.id === (student?.id ?? null));
}

/** Names the pages. With `isGroupWork`, Moodle reads an id as a group's, so no name is made up from a person's id. */
export function namePages<One extends Recipient>(recipients: readonly One[], isGroupWork: boolean): (One & PageName)[] {
  const mayMakeUp = !isGroupWork && recipients.some((one) => findSite(one) === moodle);
  const taken = new Set<string>();
  const fold = (file: string): string => file.normalize().toUpperCase();
  // Recipients are sorted by name, so that each keeps the same file name when the scores change.
  return recipients
    .toSorted((a, b) => compareNames(a.name, b.name))
    .map((one) => {
      const name = basename(one.path);
      const id = one.student?.id ?? null;
      const site = findSite(one);
      const madeUp = mayMakeUp && !site && id !== null ? nameMoodleFolder(one.name, id) : undefined;
      const folder = site?.feedbackFolder?.(name) ?? madeUp;
      const prefix =
        folder || id === null ? undefined : SITES.map((any) => any.feedbackPrefix?.(name, id)).find(Boolean);
      const inFolder = (suffix: string): string => `${makeSafe((folder ?? one.name) + suffix)}/${FEEDBACK_PAGE}`;
      const wanted = prefix ? makeSafe(prefix + FEEDBACK_PAGE) : inFolder('');
      let file = wanted;
      for (let copy = 2; taken.has(fold(file)); copy++) file = inFolder(` (${copy})`);
      taken.add(fold(file));
      return { ...one, file, isAddressed: file === wanted && id !== null && Boolean(folder ?? prefix) };
    });
}
