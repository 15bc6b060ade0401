// Finds the sources and headers of a submission that went into none of its programs.
import { posix } from 'node:path';
import { readSource } from '../../run/languages/imports.js';
import { folderDistance } from '../../run/old-versions.js';
import { HEADER_FILE } from '../../run/snapshot.js';
import { readableName } from '../../system/file-names.js';
import { groupBy } from '../../system/group-by.js';
import { relativePosixPath } from '../../system/paths.js';
import { isTestOrBuildFile } from '../names.js';
import type { Candidate } from './candidates.js';
import type { UnusableFile } from './unusable.js';
import type { Submission } from './submission.js';

interface Build {
  readonly candidate: Candidate;
  /** The sources that the candidate was linked with. Undefined if the build failed: all its dependencies then count. */
  readonly linked: readonly string[] | undefined;
}

/**
 * Returns the headers that count as included: those whose name is in quotes or angle brackets in some source. Of
 * several headers with one name, only the nearest to each program counts.
 */
function findIncluded(
  { first, others }: Submission,
  headers: ReadonlyMap<string, string>,
  builds: readonly Build[],
): string[] {
  const texts = [
    ...[...first, ...others].map(({ readText }) => readText?.() ?? ''),
    ...[...headers.values()].map(readSource),
  ];
  const named = new Set(texts.flatMap((text) => text.toLowerCase().match(/(?<=["</\\])[^"<>/\\\n]+(?=[">])/g) ?? []));
  const namesakes = [...groupBy(headers.keys(), (header) => posix.basename(header).toLowerCase())];
  return namesakes.flatMap(([name, alike]) =>
    (named.has(name) ? builds : []).map(({ candidate }) => {
      const distance = (header: string): number => folderDistance(posix.dirname(candidate.file), posix.dirname(header));
      return alike.toSorted((a, b) => distance(a) - distance(b))[0];
    }),
  );
}

export function findUnusedSources(submission: Submission, builds: readonly Build[]): UnusableFile[] {
  const { top, others, isPicked } = submission;
  if (isPicked) return [];
  const headers = new Map(submission.listFiles(HEADER_FILE).map((path) => [relativePosixPath(top, path), path]));
  const used = [
    ...builds.flatMap(({ candidate, linked }) => [
      candidate.file,
      ...(linked ? [...(candidate.imports ?? []), ...linked] : candidate.dependencies),
    ]),
    ...(headers.size > 0 ? findIncluded(submission, headers, builds) : []),
  ];
  const usedNames = new Set(used.map(readableName));
  return [...others.filter(({ lacksMain }) => lacksMain).map(({ file }) => file), ...headers.keys()]
    .filter((file) => !usedNames.has(readableName(file)) && !isTestOrBuildFile(file))
    .map((file) => ({ file, trouble: 'was left out of the build' }));
}
