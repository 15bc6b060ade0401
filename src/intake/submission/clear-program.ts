// Without a sandbox, a script such as deploy.py must not be started on a guess. So one file at most is run, and it is
// chosen without a trial: it is the one to which every other file gives way. docs/languages.md lists when one does.
import { posix } from 'node:path';
import { isConventional, isHelper, isSupporting, isVersionOf, stemOf } from '../names.js';
import { preferring, STARTS_ITSELF, type Candidate, type Candidates } from './candidates.js';
import type { UnusableWork } from './unusable.js';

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
  return STARTS_ITSELF.test(text) || sign.test(text);
}

const isNamed = ({ file, outputs, isPart }: Candidate): boolean =>
  !outputs && !isPart && isConventional(file) && !isSupporting(file);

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

function unusableGivesWay({ file }: UnusableWork, program: Candidate): boolean {
  return program.outputs !== undefined || isChore(file) || winsByName(program, file);
}

/** deploy.py may import the real program, just as the real program imports its modules. */
function isMereModule(part: Candidate, program: Candidate): boolean {
  if (part.isPart || isChore(part.file) || ENTRY_POINT.test(stemOf(program.file))) return true;
  return !isConventional(part.file) && !showsStart(part, MAY_START);
}

function givesWay(other: Candidate, program: Candidate, isFirstRanked: boolean): boolean {
  if (other.isByproduct) return true;
  if (winsByName(program, other.file))
    return !isFirstRanked || !(isConventional(other.file) || isVersionOf(program.file, other.file));
  if (program.parts.includes(other.file)) return isMereModule(other, program);
  if (other.isPart) return posix.extname(other.file) === posix.extname(program.file);
  return !isFirstRanked && !other.outputs && isChore(other.file);
}

/** The one candidate that is clearly the program, if there is one. Nothing is run to find it. */
export function findClearProgram({ first, others, unusable }: Candidates): Candidate | undefined {
  const isClear = (program: Candidate): boolean =>
    first.every((other) => other === program || givesWay(other, program, true)) &&
    others.every((other) => other === program || givesWay(other, program, false)) &&
    unusable.every((other) => unusableGivesWay(other, program));
  // A solution.py ranks low if another file imports it, and may be the program all the same.
  const imported = others.filter((one) => isNamed(one) && !one.isByproduct && showsStart(one, SURELY_STARTS));
  const clear = preferring([...first, ...imported].filter(isClear), (one) => first.includes(one));
  return clear.length === 1 ? clear[0] : undefined;
}
