// Without a sandbox, a script such as deploy.py must not be started on a guess. So one file at most is run, and it is
// chosen without a trial: it is the one to which every other file gives way. docs/languages.md lists when one does.
import { posix } from 'node:path';
import { lazy } from '../../system/memoize.js';
import { isEntryPointName, isHelper, isTestOrBuildFile, isVersionOf, stemOf } from '../names.js';
import { MAIN_GUARD, type Candidate, type Candidates } from './candidates.js';
import type { UnusableFile } from './unusable.js';

/** A call at the top level that prints or starts the program. */
const SURELY_STARTS = /^(print|console\.log|main|solve)\(/m;
/** Any mention of a `main`, or a statement at the top level that is not a definition. */
const MAY_START = /\bmain\s*\(|^((if|for|while|with|try|await)\b|[\w$.]*\()/m;
/** What people call a file that only starts the modules that it imports. */
const ENTRY_POINT = /^(run|index|app)$/i;
const SOURCE_FOLDER = /^(src|sources?|cmd|main|solution|blackout)$/i;

/** Whether a source has a guard such as Python's `__name__ ==`, or this other sign that it starts a program. */
function showsStart({ readText }: Candidate, sign: RegExp): boolean {
  const text = readText?.() ?? '';
  return MAIN_GUARD.test(text) || sign.test(text);
}

const isNamed = ({ file, outputs, isPart }: Candidate): boolean =>
  !outputs && !isPart && isEntryPointName(file) && !isTestOrBuildFile(file);

/** Whether a file's own name is that of a test, a generator or a shell script, which serve a program. */
function isChore(file: string): boolean {
  const name = posix.basename(file);
  return isHelper(name) || (name.endsWith('.sh') && !/sol|main|blackout/i.test(name));
}

/** A name such as main.py counts against the files beside and below it, and from a source folder such as src/. */
function winsByName(program: Candidate, other: string): boolean {
  const [folders, otherFolders] = [program.file, other].map((path) => path.split('/').slice(0, -1));
  const fork = folders.find((folder, depth) => folder !== otherFolders[depth]);
  return isNamed(program) && (fork === undefined || SOURCE_FOLDER.test(fork) || isChore(other));
}

function unusableGivesWay({ file }: UnusableFile, program: Candidate): boolean {
  return program.outputs !== undefined || isChore(file) || winsByName(program, file);
}

/** deploy.py may import the real program, just as the real program imports its modules. */
function isMereModule(part: Candidate, program: Candidate): boolean {
  if (part.isPart || isChore(part.file) || ENTRY_POINT.test(stemOf(program.file))) return true;
  return !isEntryPointName(part.file) && !showsStart(part, MAY_START);
}

/** A candidate that may be the program, with the names of the files that it uses. */
interface Claimant {
  readonly program: Candidate;
  readonly imports: () => ReadonlySet<string>;
  readonly parts: () => ReadonlySet<string>;
}

function givesWay(other: Candidate, { program, imports, parts }: Claimant, isFirstRanked: boolean): boolean {
  if (other === program) return true;
  if (other.isByproduct) return true;
  if (winsByName(program, other.file))
    return !isFirstRanked || !(isEntryPointName(other.file) || isVersionOf(program.file, other.file));
  // Only a source without a `main` is linked, so the shorter list will do for any other.
  if ((other.isPart ? parts : imports)().has(other.file)) return isMereModule(other, program);
  if (other.isPart) return posix.extname(other.file) === posix.extname(program.file);
  return !isFirstRanked && !other.outputs && isChore(other.file);
}

/** The one candidate that is clearly the program, if there is one. Nothing is run to find it. */
export function findClearProgram({ first, others, unusable }: Candidates): Candidate | undefined {
  const conditions = [
    ...first.map((other) => (claimant: Claimant) => givesWay(other, claimant, true)),
    ...others.map((other) => (claimant: Claimant) => givesWay(other, claimant, false)),
    ...unusable.map(
      (other) =>
        ({ program }: Claimant) =>
          unusableGivesWay(other, program),
    ),
  ];
  // The file that stood in one candidate's way mostly stands in the next one's too, so it is asked first.
  let lastFailed: (typeof conditions)[number] | undefined;
  const isClear = (program: Candidate): boolean => {
    const claimant = {
      program,
      imports: lazy(() => new Set(program.imports)),
      parts: lazy(() => new Set(program.parts)),
    };
    if (lastFailed?.(claimant) === false) return false;
    lastFailed = conditions.find((holds) => !holds(claimant));
    return lastFailed === undefined;
  };
  // A solution.py ranks low if another file imports it, and may be the program all the same.
  const imported = others.filter((one) => isNamed(one) && !one.isByproduct && showsStart(one, SURELY_STARTS));
  for (const candidates of [first, imported]) {
    const at = candidates.findIndex(isClear);
    if (at >= 0) return candidates.slice(at + 1).some(isClear) ? undefined : candidates[at];
  }
  return undefined;
}
