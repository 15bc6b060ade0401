// Without a sandbox, a script such as deploy.py must not be started on a guess. So at most one file is run: the one
// that rules out every other file by names and imports alone. docs/submissions.md lists the rules.
import { posix } from 'node:path';
import { lazy } from '../../system/memoize.js';
import { isEntryPointName, isHelper, isTestOrBuildFile, isVersionOf, stemOf } from '../names.js';
import { MAIN_GUARD, type Candidate, type Candidates } from './candidates.js';
import type { UnusableFile } from './unusable.js';

/** A call at the top level that prints or starts the program. */
const SURELY_STARTS = /^(print|console\.log|main|solve)\(/m;
/** Any mention of a `main`, or a statement at the top level that is not a definition. */
const MAY_START = /\bmain\s*\(|^((if|for|while|with|try|await)\b|[\w$.]*\()/m;
/** The usual names of a file that only starts the modules that it imports. */
const ENTRY_POINT = /^(run|index|app)$/i;
const SOURCE_FOLDER = /^(src|sources?|cmd|main|solution|blackout)$/i;

/** Whether a source has a main guard, such as Python's `__name__ ==`, or matches `sign`. */
function showsStart({ readText }: Candidate, sign: RegExp): boolean {
  const text = readText?.() ?? '';
  return MAIN_GUARD.test(text) || sign.test(text);
}

const isNamedAsProgram = ({ file, outputs, lacksMain }: Candidate): boolean =>
  !outputs && !lacksMain && isEntryPointName(file) && !isTestOrBuildFile(file);

/** Whether a file's base name marks it as a helper, such as a test, a generator or a shell script for building. */
function isHelperOrScript(file: string): boolean {
  const name = posix.basename(file);
  return isHelper(name) || (name.endsWith('.sh') && !/sol|main|blackout/i.test(name));
}

/**
 * A name such as main.py rules out the files beside and below the program, and helpers anywhere. In a source folder
 * such as src/, it rules out files elsewhere too.
 */
function winsByName(program: Candidate, other: string): boolean {
  const [folders, otherFolders] = [program.file, other].map((path) => path.split('/').slice(0, -1));
  const firstDifferentFolder = folders.find((folder, depth) => folder !== otherFolders[depth]);
  return (
    isNamedAsProgram(program) &&
    (firstDifferentFolder === undefined || SOURCE_FOLDER.test(firstDifferentFolder) || isHelperOrScript(other))
  );
}

function isUnusableRuledOut({ file }: UnusableFile, program: Candidate): boolean {
  return program.outputs !== undefined || isHelperOrScript(file) || winsByName(program, file);
}

/** Whether a dependency is only a module. Being imported is not proof, as deploy.py may import the real program. */
function isMereModule(dependency: Candidate, program: Candidate): boolean {
  if (dependency.lacksMain || isHelperOrScript(dependency.file) || ENTRY_POINT.test(stemOf(program.file))) return true;
  return !isEntryPointName(dependency.file) && !showsStart(dependency, MAY_START);
}

/** A candidate that may be the program, with the names of the files that it uses. */
interface Contender {
  readonly program: Candidate;
  readonly imports: () => ReadonlySet<string>;
  readonly dependencies: () => ReadonlySet<string>;
}

function isRuledOut(other: Candidate, { program, imports, dependencies }: Contender, isFirstRanked: boolean): boolean {
  if (other === program) return true;
  if (other.isByproduct) return true;
  if (winsByName(program, other.file))
    return !isFirstRanked || !(isEntryPointName(other.file) || isVersionOf(other.file, program.file));
  // Only a source without a `main` is ever linked, so for other sources the cheaper list of imports is enough.
  if ((other.lacksMain ? dependencies : imports)().has(other.file)) return isMereModule(other, program);
  if (other.lacksMain) return posix.extname(other.file) === posix.extname(program.file);
  return !isFirstRanked && !other.outputs && isHelperOrScript(other.file);
}

/** Returns the one candidate that is clearly the program, if there is one. Nothing is run to find it. */
export function findClearProgram({ first, others, unusable }: Candidates): Candidate | undefined {
  const conditions = [
    ...first.map((other) => (contender: Contender) => isRuledOut(other, contender, true)),
    ...others.map((other) => (contender: Contender) => isRuledOut(other, contender, false)),
    ...unusable.map(
      (other) =>
        ({ program }: Contender) =>
          isUnusableRuledOut(other, program),
    ),
  ];
  // The condition that rejected one candidate usually rejects the next too, so it is checked first.
  let lastFailed: (typeof conditions)[number] | undefined;
  const isClear = (program: Candidate): boolean => {
    const contender = {
      program,
      imports: lazy(() => new Set(program.imports)),
      dependencies: lazy(() => new Set(program.dependencies)),
    };
    if (lastFailed?.(contender) === false) return false;
    lastFailed = conditions.find((holds) => !holds(contender));
    return lastFailed === undefined;
  };
  // A solution.py ranks low if another file imports it, but it may still be the program.
  const imported = others.filter((one) => isNamedAsProgram(one) && !one.isByproduct && showsStart(one, SURELY_STARTS));
  for (const candidates of [first, imported]) {
    const at = candidates.findIndex(isClear);
    if (at >= 0) return candidates.slice(at + 1).some(isClear) ? undefined : candidates[at];
  }
  return undefined;
}
