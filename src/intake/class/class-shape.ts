// Tells a class's folder from one person's project by the names in it. The files' contents are never read.
import type { Language } from '../../run/languages/languages.js';
import { isEntryPointName, isHelper, isProjectFolder, isZip } from '../names.js';
import { mayHoldProgram } from '../submission/unusable.js';

export interface FolderShape {
  /** The number of folders and zips that could each be one person's submission. */
  readonly containers: number;
  /** The number of loose files that could each be one person's submission. */
  readonly files: number;
  readonly hasEntryPointName: boolean;
  /** Whether the folder has something that marks a single project, such as a Makefile or src/. */
  readonly isProject: boolean;
}

interface NamedItem {
  readonly name: string;
  readonly kind: string;
}

const PROJECT_FILE =
  /^(src|makefile|cmakelists\.txt|pom\.xml|build\.gradle.*|package\.json|cargo\.toml|go\.mod|pyproject\.toml|__\w+__\.py|.*\.(h|hpp|csproj))$/i;
/** Beside more programs than this, a main.py is taken for one student's submission, not a project's entry point. */
const MAX_PROGRAMS_BESIDE_MAIN = 2;

export const isContainer = ({ kind, name }: NamedItem): boolean =>
  kind === 'folder' || (kind === 'file' && isZip(name));

export function measureShape(items: readonly NamedItem[], languages: readonly Language[]): FolderShape {
  // A folder that could not be unpacked from a damaged zip still counts as somebody's submission.
  const wasContainer = (item: NamedItem): boolean =>
    isContainer(item) || (item.kind === 'lost' && !item.name.includes('.'));
  const containers = items.filter((item) => wasContainer(item) && !isProjectFolder(item.name)).length;
  const files = items.filter(
    (item) => !wasContainer(item) && mayHoldProgram(item.name, languages) && !isHelper(item.name),
  );
  const hasMain =
    files.some(({ name }) => /^main\./i.test(name)) && containers + files.length <= 1 + MAX_PROGRAMS_BESIDE_MAIN;
  return {
    containers,
    files: files.length,
    hasEntryPointName: files.some(({ name }) => isEntryPointName(name)),
    isProject: hasMain || items.some(({ name }) => PROJECT_FILE.test(name)),
  };
}

/** Whether there are 2 or more folders or zips (3 beside loose programs), and no sign of a single project. */
export function isSurelyClass({ containers, files, isProject }: FolderShape): boolean {
  return !isProject && containers >= (files === 0 ? 2 : 3);
}

export function mayBeClass({ containers, files, isProject }: FolderShape): boolean {
  return !isProject && containers + files >= 2;
}

/** Whether the folder is surely a class, or has several programs and none named main, solution or blackout. */
export function isLikelyClass(shape: FolderShape): boolean {
  return isSurelyClass(shape) || (mayBeClass(shape) && !shape.hasEntryPointName);
}

/** Whether one submission's programs, given by path, lie in sibling folders, as different people's would. */
export function looksLikeClass(programs: readonly string[]): boolean {
  const paths = programs.map((file) => file.split('/').slice(0, -1));
  const depth = paths.reduce((max, path) => Math.max(max, path.length), 0);
  return Array.from({ length: depth }, (_, at) => new Set(paths.map((path) => path[at]))).some(
    (names) => [...names].filter((name) => name !== undefined && name !== '.' && !isProjectFolder(name)).length > 1,
  );
}
