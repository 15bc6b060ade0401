// Programs for the unit tests. Each is a line of text that fake-host.ts looks up, whatever file or language it is put in.

/** The bundled command line has its own copy of this module, and both must see the same state. */
const state = (globalThis[Symbol.for('blackout fakes')] ??= { programs: [], machine: {} });

/** The fake machine. A test may change it, and may read the jobs that it was given. */
export const { machine } = state;

export function resetMachine() {
  Object.assign(machine, {
    /** The commands that are not installed. */
    missing: [],
    /** What each command answers to a probe. A function may throw. */
    answers: {},
    hasLauncher: true,
    bubblewrap: { path: 'bwrap', limitsFolderSize: true, disablesUserns: true, unsharesUser: true },
    /** The text of /proc/self/limits. */
    limits: '',
    /** If set, how every compilation or every run ends, whatever the program. */
    everyCompile: undefined,
    everyRun: undefined,
    /** Each compilation and run so far, as { job, sandbox, sources }. */
    compiles: [],
    runs: [],
  });
}

/**
 * The text of a program. `run` is how each of its runs ends, or a function that is given the input and the job and says so.
 * A string is the stdout of a run that ends well. `compile` is given the names of the sources, and may give an error.
 */
export function program(run, compile) {
  // Workers share the cache of builds, so the text must be this worker's own.
  return `fake_program_${process.pid}_${state.programs.push({ run, compile }) - 1}`;
}

export const crashes = (stderr = '') => program({ exitCode: 1, stderr });
export const failsToCompile = (words = 'error: oops') => program({}, () => words);

/** The programs that a text holds, in order. */
export const programsIn = (text) => [...text.matchAll(/fake_program_\d+_(\d+)/g)].map(([, at]) => state.programs[at]);
