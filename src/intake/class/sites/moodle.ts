// Name_123_assignsubmission_file, as a folder or before a file's name. The id is the participant's or, for group
// work, the group's. The default group has none.
import type { ParsedName, Site } from './site.js';

const NAME = /^(?<folder>(?<label>.+?)(?:_(?<id>\d+))?_assignsubmission_(?<plugin>[a-z0-9]+)_?)(?<file>.*)$/s;

function partOf(name: string): ParsedName | undefined {
  const { label, id = null, plugin, file } = NAME.exec(name)?.groups ?? {};
  if (label === undefined) return undefined;
  return { owner: `${label}_${id}`, label, id, file: file || undefined, aside: plugin === 'file' ? undefined : 'text' };
}

/** For work that came another way. Moodle reads the id after the first _, and does not look at the name. */
export const nameMoodleFolder = (name: string, id: string): string =>
  `${name.replaceAll('_', ' ')}_${id}_assignsubmission_file_`;

export const moodle: Site = {
  read: (listing) => ({ parts: listing.map(({ name }) => partOf(name)) }),
  feedbackFolder: (name) => NAME.exec(name)?.groups?.folder,
};
