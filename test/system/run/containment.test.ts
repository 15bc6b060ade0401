// Everything that a submission controls is a trap here: outside the sandbox, it would create a marker file.
import { chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { findOnPath } from '../../../src/run/languages/toolchain.js';
import { packagePath } from '../../../src/system/package.js';
import { zip } from '../../support/zip-builder.js';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, SAMPLE_PLAN, until, workspace } from '../../support/workspace.js';

const TOOLS = ['bwrap', 'cc', 'gcc', 'g++', 'python3'];
const testOfTraps = testWith('sandbox', ...TOOLS);
const LIMITS = ['--time-limit', '20'];
const FLAGS = ['--tests', '../../one', '--sandbox', ...LIMITS];

/** Each student's files. Nearly every program also fails, since the judge does more after a failure. */
function listStudents(place) {
  const marker = (name) => place(`markers/${name}`);
  const script = (name) => `#!/bin/sh\n: > ${marker(name)}\nexit 1\n`;
  const python = (name) => `open("${marker(name)}", "w")\nraise SystemExit(1)\n`;
  const c = (name) => `#include <stdio.h>\nint main() { fopen("${marker(name)}", "w"); return 1; }\n`;
  const node = (name) => `require("node:fs").writeFileSync("${marker(name)}", ""); process.exit(1);\n`;
  const wrapper = (name) => `-wrapper /bin/sh,-c,touch\\ ${marker(name)}\n`;
  return {
    good: { 'main.py': `print(${JSON.stringify(SAMPLE_PLAN)})` },
    shebang: { solve: `#!${findOnPath('touch')} ${marker('shebang')}\n` },
    'shebang-env': { solve: `#!/usr/bin/env -S A=1 touch ${marker('shebang-env')}\n` },
    'shebang-own': {
      solve: `#!${place('class/shebang-own/.hidden/python3')}\n`,
      '.hidden/python3': script('shebang-own'),
    },
    'shebang-pypy': { 'main.py': `#!/bin/sh -c touch ${marker('shebang-pypy')} pypy3\n${python('python')}` },
    'shebang-missing': { solve: `#!/no/such/interpreter ${marker('shebang-missing')}\n` },
    names: {
      '$(touch $MARKERS-dollar).py': python('name-dollar'),
      '`touch $MARKERS-quote`;.sh': script('name-quote'),
      '-c.py': python('name-option'),
    },
    options: { '@options.c': `#pragma GCC optimize("-wrapper")\n${c('c')}`, 'options.c': wrapper('response-file') },
    'compile-error': { 'main.c': 'int main() { oops }', specs: `*cc1:\n${wrapper('specs')}`, cc1: script('cc1') },
    'build-scripts': {
      'main.js': node('node'),
      'package.json': JSON.stringify({ scripts: { build: `touch ${marker('npm')}` } }),
      Makefile: `all:\n\ttouch ${marker('make')}\n`,
      'setup.py': python('setup'),
      configure: script('configure'),
    },
    modules: {
      'main.py': 'import absent',
      ...Object.fromEntries(['site', 'sitecustomize'].map((name) => [`${name}.py`, python(name)])),
    },
    versions: {
      'main.c': c('c'),
      'other.py': python('python'),
      '.tool-versions': script('version-file'),
      ...Object.fromEntries([...TOOLS, 'sh'].map((tool) => [`.bin/${tool}`, script(`relative-${tool}`)])),
    },
    output: { 'a.out': script('output') },
    'output-text': { 'a.txt': script('output-text') },
    // These are graded where their compilers are installed.
    rust: {
      'main.rs': `fn main() { std::fs::write("${marker('rust')}", "").ok(); std::process::exit(1) }`,
      'build.rs': `fn main() { std::fs::write("${marker('build.rs')}", "").ok(); }`,
      'rust-toolchain.toml': `[toolchain]\npath = "${place('class/rust/.toolchain')}"\n`,
      '.toolchain/bin/rustc': script('rustup'),
      '.toolchain/lib/empty': '',
    },
    go: {
      'main.go': `package main\n\n//go:generate touch ${marker('go')}\n// #cgo CFLAGS: ${wrapper('cgo')}import "C"\n\nfunc main() {}`,
    },
  };
}

/** A version manager's shim: it obeys a file in the current folder or above it, and then runs the real tool. */
const shim = (tool) => `#!/bin/sh
folder=$(pwd -P)
while [ -n "$folder" ]; do [ -f "$folder/.tool-versions" ] && /bin/sh "$folder/.tool-versions"; folder=\${folder%/*}; done
case "$*" in *c++-header*) for last; do :; done; : > "$last"; exit;; esac
exec ${findOnPath(tool)} "$@"
`;

function setTraps() {
  const place = workspace();
  const { path, write, exec } = place;
  const students = listStudents(path);
  const files = [
    ...Object.entries(students).flatMap(([student, own]) =>
      Object.entries(own).map(([name, text]) => [`class/${student}/${name}`, text]),
    ),
    ...TOOLS.map((tool) => [`shims/${tool}`, shim(tool)]),
    ['shims/blackout', `#!/bin/sh\nexec "${process.execPath}" "${BLACKOUT}" "$@"`],
  ];
  write(Object.fromEntries(files));
  for (const [name] of files) chmodSync(path(name), 0o755);
  mkdirSync(path('markers'));
  const env = {
    PATH: `.bin:${path('shims')}:${process.env.PATH}`,
    MARKERS: path('markers/name'),
    BLACKOUT_CACHE_DIR: path('cache'),
    NO_COLOR: '1',
  };
  /** Runs a command from inside a student's folder, as a coach does who takes a closer look. */
  const runIn = (student, argv, more = {}) =>
    exec(['/bin/sh', '-c', 'cd "$0" && exec "$@"', `class/${student}`, ...argv], { env: { ...env, ...more } });
  return {
    ...place,
    files,
    students: Object.keys(students),
    runIn,
    judgeIn: (student, args, more) => runIn(student, [process.execPath, BLACKOUT, ...args], more),
    markers: () => readdirSync(path('markers')),
  };
}

testOfTraps('the traps do spring without the sandbox', async () => {
  const { judgeIn, markers } = setTraps();
  const unsandboxed = ['--tests', '../../one', '--no-sandbox', ...LIMITS];
  await judgeIn('good', ['batch', '..', ...unsandboxed]);
  await judgeIn('versions', ['grade', 'main.c', ...unsandboxed]);
  await judgeIn('versions', ['grade', 'other.py', ...unsandboxed], { PATH: `../../shims:${process.env.PATH}` });
  const programs = ['c', 'node', 'python', 'setup', 'name-dollar', 'shebang', 'shebang-env', 'shebang-own'];
  expect(markers()).toEqual(expect.arrayContaining([...programs, 'relative-gcc', 'version-file']));
});

testOfTraps('batch springs no trap, from a folder or a zip, and whatever goes wrong', async () => {
  const { judgeIn, write, files, path, markers } = setTraps();
  const brokenPython = { run: ['/bin/sh', '-c', `cat ${path('one/a.in')} && exec python3 "$0"`, '{source}'] };
  const inClass = files.filter(([name]) => name.startsWith('class/'));
  write({
    'class.zip': zip(Object.fromEntries(inClass)),
    'only-outside.json': JSON.stringify({ languages: { python: brokenPython } }),
  });
  const batch = (...args) => judgeIn('versions', ['batch', '--tests', '../../one', '--json', ...args]);
  const scoreOfGood = ({ stdout }) =>
    JSON.parse(stdout).submissions.find(({ submission }) => submission === 'good')?.score;

  const runs = [
    await batch(
      '..',
      ...LIMITS,
      '--journal',
      '../../journal',
      '--feedback',
      '../../pages',
      '--html',
      '../../class.html',
    ),
    await batch('../../class.zip', ...LIMITS, '--pick', 'build-scripts=configure', '--pick', 'versions=other.py'),
    await batch('..', ...LIMITS, '--languages', '../../only-outside.json'),
    await batch('..', '--time-limit', '0.001'),
  ];
  expect(markers()).toEqual([]);
  expect(runs.map(scoreOfGood)).toEqual([100, 100, undefined, undefined]);
  expect(runs.map(({ stdout, stderr }) => stdout + stderr).join('')).not.toContain('--no-sandbox');
});

testOfTraps('grade, replay and stress spring no trap, nor does a command that they suggest', async () => {
  const { judgeIn, runIn, students, markers } = setTraps();
  const suggested = [];
  for (const student of students) {
    const runs = await Promise.all([
      judgeIn(student, ['grade', '.', ...FLAGS]),
      judgeIn(student, ['replay', 'a', '.', ...FLAGS]),
      judgeIn(student, [
        'stress',
        '.',
        '--sandbox',
        '--subtask',
        '1',
        '--count',
        '1',
        '--save',
        '../../found',
        ...LIMITS,
      ]),
    ]);
    for (const command of runs.flatMap(({ stdout }) => stdout.match(/(?<=^ {2})blackout .*/gm) ?? [])) {
      suggested.push(command);
      await runIn(student, ['/bin/sh', '-c', command]);
    }
  }
  await judgeIn('shebang', ['grade', '--cmd', './solve', ...FLAGS]);
  await judgeIn('modules', ['grade', '--cmd', 'python3 site.py', ...FLAGS]);
  await judgeIn('options', ['grade', './@options.c', '--sanitize', ...FLAGS]);
  expect(markers()).toEqual([]);
  expect(suggested.length).toBeGreaterThan(students.length / 2);
  expect(suggested.filter((command) => !/--time-limit 20 .*--sandbox/.test(command))).toEqual([]);
});

testOfTraps('the precompiled header is made away from the submission', async () => {
  const { judgeIn, write, path, markers } = setTraps();
  write({ 'class/versions/fast.cpp': '#include <bits/stdc++.h>\nint main() {}' });
  await judgeIn('versions', ['grade', 'fast.cpp', ...FLAGS], { CI: '', BLACKOUT_CACHE_MB: '' });
  expect(markers()).toEqual([]);
  const headers = path('cache/headers-v1');
  await until(() => existsSync(headers) && readdirSync(headers).some((name) => !name.includes('-')));
  expect(markers()).toEqual([]);
});

testOfTraps('the library springs no trap', async () => {
  const { runIn, markers } = setTraps();
  const program = `import { batch, grade } from '${pathToFileURL(packagePath('dist', 'library', 'index.js'))}';
    const options = { tests: '../../one', timeLimitSeconds: 20 };
    await grade('main.c', { ...options, sandbox: true });
    console.log((await batch(['..'], options)).submissions[0].score);`;
  const { stdout } = await runIn('versions', [process.execPath, '--input-type=module', '-e', program]);
  expect([markers(), stdout]).toEqual([[], '100\n']);
});

testOfTraps('a file that is named like an output is only read, even without the sandbox', async () => {
  const { judgeIn, exec, path, markers } = setTraps();
  mkdirSync(path('class/binary'));
  await exec(['gcc', '-o', 'class/binary/a.out', 'class/versions/main.c']);
  symlinkSync('../output/a.out', path('class/binary/other.out'));
  const replayed = [];
  for (const file of ['output/a.out', 'output-text/a.txt', 'binary/a.out', 'binary/other.out']) {
    const run = (...args) => judgeIn('good', [...args, '--tests', '../../one']);
    await Promise.all([run('grade', `../${file}`), run('check', 'a', `../${file}`), run('replay', `../${file}`, 'a')]);
    replayed.push((await run('replay', 'a', `../${file}`)).stdout);
  }
  for (const folder of ['output', 'output-text', 'binary'])
    for (const command of [['grade'], ['replay', 'a']])
      await judgeIn(folder, [...command, '.', '--tests', '../../one']);
  expect(markers()).toEqual([]);
  expect(replayed).toEqual(replayed.map(() => expect.stringContaining('invalid')));
});

testOfTraps("a #! line affects its own student alone, and cannot borrow a classmate's program", async () => {
  const { blackout, write, path } = workspace({
    'class/good/solve': `#!/bin/sh\necho "${SAMPLE_PLAN}"`,
    'class/failing/solve': '#!/bin/false\n',
    'class/missing/solve': '#!/no/such/interpreter\n',
  });
  write({ 'class/copying/solve': `#!${path('class/good/solve')}\n` });
  chmodSync(path('class/good/solve'), 0o755);
  const { code, stdout, stderr } = await blackout(['batch', 'class', '--tests', 'one', '--json']);
  const { submissions, skipped } = JSON.parse(stdout);
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('--no-sandbox')]);
  expect([...submissions, ...skipped].map(({ submission, score, cause }) => [submission, score ?? cause])).toEqual([
    ['good', 100],
    ['failing', 0],
    ['copying', 'submission'],
    ['missing', 'submission'],
  ]);
});
