// Folders as contestants keep them. In each, STRAY stands for a script that must not be started.

const STRAY = 'open("MARKER", "w")';
const PRINT = 'print("1\\n4 1")';
const GUARDED = `def solve(): ${PRINT}\nif __name__ == "__main__": solve()`;
const IN_C = '#include <stdio.h>\nint main() { puts("1 4 1"); }';
const IN_JS = 'console.log("1 4 1")';
const SHELL_STRAY = '#!/bin/sh\n: > MARKER';

/** The program is clear: what the folder is like, its files, and the one to run. */
export const CLEAR = [
  ['one source', { 'mine.py': PRINT, 'notes.md': '' }, 'mine.py'],
  ['a named program and a script', { 'main.py': PRINT, 'deploy.py': STRAY }, 'main.py'],
  ['a named program and a shell script', { 'solution.c': IN_C, 'submit.sh': SHELL_STRAY }, 'solution.c'],
  ['a named program in src', { 'src/main.c': IN_C, 'deploy.py': STRAY }, 'src/main.c'],
  ['a named program and a folder of scripts', { 'main.js': IN_JS, 'scripts/release.py': STRAY }, 'main.js'],
  ['a named program and a notebook', { 'main.py': PRINT, 'ideas.ipynb': '{}' }, 'main.py'],
  [
    'a script that imports the program',
    { 'solution.py': GUARDED, 'submit.py': `import solution\n${STRAY}` },
    'solution.py',
  ],
  ['a test that imports the program', { 'solution.py': PRINT, 'test.py': `import solution\n${STRAY}` }, 'solution.py'],
  ['a unit test', { 'mine.py': PRINT, 'test_mine.py': STRAY }, 'mine.py'],
  ['a build script', { 'mine.py': PRINT, 'setup.py': STRAY }, 'mine.py'],
  ['a shell script with no name of its own', { 'mine.c': IN_C, 'build.sh': SHELL_STRAY }, 'mine.c'],
  ['a module', { 'mine.py': 'import grid\ngrid.go()', 'grid.py': `def go(): ${PRINT}` }, 'mine.py'],
  [
    'a starter of its module',
    { 'run.py': 'import solution\nsolution.go()', 'solution.py': `def go(): ${PRINT}` },
    'run.py',
  ],
  ['a second source with no main', { 'mine.c': IN_C, 'grid.c': 'int size;' }, 'mine.c'],
  ['JavaScript made from it', { 'mine.ts': IN_JS, 'dist/mine.js': IN_JS }, 'mine.ts'],
  ["an editor's litter", { 'mine.py': PRINT, 'mine.code-workspace': '{}' }, 'mine.py'],
];

/** No program is clear. */
export const UNCLEAR = [
  ['a notebook', { 'solution.ipynb': '{}', 'upload.py': STRAY }],
  ['a notebook with any name', { 'work.ipynb': '{}', 'upload.py': STRAY }],
  ['a source with no main yet', { 'solution.cpp': 'int solve();', 'upload.py': STRAY }],
  ['a class with no main yet', { 'Solver.java': 'class Solver {}', 'upload.py': STRAY }],
  ['a language that we lack', { 'Main.kt': '', 'deploy.py': STRAY }],
  ['a language that we lack, under any name', { 'dinos.hs': '', 'deploy.py': STRAY }],
  ['a source saved as text', { 'main.py.txt': PRINT, 'deploy.py': STRAY }],
  ['an archive', { 'work.7z': '', 'deploy.py': STRAY }],
  ['a main.py deep in a folder', { 'sol.py': PRINT, 'tools/backup/main.py': STRAY }],
  ['a main.py in a folder of tools', { 'src/sol.c': IN_C, 'deploy/main.py': STRAY }],
  ['two sources', { 'mine.py': PRINT, 'deploy.py': STRAY }],
  ['two languages', { 'mine.c': IN_C, 'deploy.py': STRAY }],
  ['a script that imports an unnamed program', { 'mine.py': GUARDED, 'submit.py': `import mine\n${STRAY}` }],
  ['a program named like a test', { 'test_final.py': PRINT, 'setup.py': STRAY }],
  ['a program that is a script', { solve: '#!/bin/sh\necho 1 4 1', 'deploy.py': STRAY }],
  ['outputs', { 'a.out': '1 4 1', 'deploy.py': STRAY }],
  ['two versions', { 'main.py': PRINT, 'main_old.py': STRAY }],
];
