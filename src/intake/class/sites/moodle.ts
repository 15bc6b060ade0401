// Moodle uses Name_123_assignsubmission_file as a folder's name, or as a prefix of a file's name. The id is the
// participant's or, for group work, the group's. The default group has no id.
import type { ParsedName, Site } from './site.js';

const NAME = /^(?<folder>(?<label>.+?)(?:_(?<id>\d+))?_assignsubmission_(?<plugin>[a-z0-9]+)_?)(?<file>.*)$/s;

function parseName(name: string): ParsedName | undefined {
  const { label, id = null, plugin, file } = NAME.exec(name)?.groups ?? {};
  if (label === undefined) return undefined;
  return {
    owner: `${label}_${id}`,
    label,
    id,
    file: file || undefined,
    ungradedKind: plugin === 'file' ? undefined : 'text',
  };
}

/**
 * Makes up a folder name for a student who is not in the download. Moodle reads the id after the first _, and ignores
 * the name.
 */
export const nameMoodleFolder = (name: string, id: string): string =>
  `${name.replaceAll('_', ' ')}_${id}_assignsubmission_file_`;

export const moodle: Site = {
  read: (listing) => ({ parsedNames: listing.map(({ name }) => parseName(name)) }),
  feedbackFolder: (name) => NAME.exec(name)?.groups?.folder,
};
