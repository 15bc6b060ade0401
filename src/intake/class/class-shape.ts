// Whether some names are those of a class, or of one person's project. What the files hold plays no part.
import type { Language } from '../../run/languages/languages.js';
import { isEntryPointName, isHelper, isProjectFolder, isZip } from '../names.js';
import { mayHoldProgram } from '../submission/unusable.js';

export interface FolderShape {
  /** Folders and zips that could each be a person's. */
  readonly bundles: number;
  /** Loose files that could each be a person's. */
  readonly files: number;
  readonly hasConventional: boolean;
  /** Something here belongs to one project, such as a Makefile or src/. */
  readonly isProject: boolean;
}

interface Named {
  readonly name: string;
  readonly kind: string;
}

const PROJECT_FILE =
  /^(src|makefile|cmakelists\.txt|pom\.xml|build\.gradle.*|package\.json|cargo\.toml|go\.mod|pyproject\.toml|__\w+__\.py|.*\.(h|hpp|csproj))$/i;
/** A main.py among more programs than this is somebody's whole work. */
const MAX_BESIDE_MAIN = 2;

export const isBundle = ({ kind, name }: Named): boolean => kind === 'folder' || (kind === 'file' && isZip(name));

export function measureShape(items: readonly Named[], languages: readonly Language[]): FolderShape {
  // A folder that a damaged zip lost is somebody's all the same.
  const wasBundle = (item: Named): boolean => isBundle(item) || (item.kind === 'lost' && !item.name.includes('.'));
  const bundles = items.filter((item) => wasBundle(item) && !isProjectFolder(item.name)).length;
  const files = items.filter(
    (item) => !wasBundle(item) && mayHoldProgram(item.name, languages) && !isHelper(item.name),
  );
  const hasMain = files.some(({ name }) => /^main\./i.test(name)) && bundles + files.length <= 1 + MAX_BESIDE_MAIN;
  return {
    bundles,
    files: files.length,
    hasConventional: files.some(({ name }) => isEntryPointName(name)),
    isProject: hasMain || items.some(({ name }) => PROJECT_FILE.test(name)),
  };
}

/** Folders side by side, with too little around them to be the parts of one program. */
export function isSurelyClass({ bundles, files, isProject }: FolderShape): boolean {
  return !isProject && bundles >= (files === 0 ? 2 : 3);
}

export function mayBeClass({ bundles, files, isProject }: FolderShape): boolean {
  return !isProject && bundles + files >= 2;
}

/** Several programs, of which none is named as the one that counts. */
export function isLikelyClass(shape: FolderShape): boolean {
  return isSurelyClass(shape) || (mayBeClass(shape) && !shape.hasConventional);
}

/** Whether the programs of one submission, given by their paths, lie in folders side by side as different people's do. */
export function looksLikeClass(programs: readonly string[]): boolean {
  const paths = programs.map((file) => file.split('/').slice(0, -1));
  const depth = paths.reduce((most, path) => Math.max(most, path.length), 0);
  return Array.from({ length: depth }, (_, at) => new Set(paths.map((path) => path[at]))).some(
    (names) => [...names].filter((name) => name !== undefined && name !== '.' && !isProjectFolder(name)).length > 1,
  );
}
