// A fault of the machine is never a student's mark.
import { chmodSync, existsSync, mkdirSync, readdirSync, utimesSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect } from 'vitest';
import { findOnPath } from '../../../src/run/languages/toolchain.js';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, until, workspace } from '../../support/workspace.js';

const PLAN = '3 1 3 2 2 4 3';
const BATCH = ['batch', 'class', '--tests', 'one', '--time-limit', '20'];
const reusedIn = ({ stderr }) => Number(/reused (\d+)/.exec(stderr)?.[1] ?? 0);

describe('a program that fails on every test', () => {
  /** A class in a language whose programs are shell scripts. `script` is what starts them. */
  function inShell(script, more = { emptyProgram: 'true' }, programs = { ann: `echo ${PLAN}` }) {
    const place = workspace(
      Object.fromEntries(Object.entries(programs).map(([name, text]) => [`class/${name}.my`, text])),
    );
    const run = ['/bin/sh', '-c', script.replaceAll('HERE', place.path('')), 'sh', '{source}'];
    place.write({
      'my.json': JSON.stringify({ languages: { my: { extensions: ['.my'], run, ...more } } }),
      needed: '',
    });
    return { ...place, batch: (...flags) => place.blackout([...BATCH, '--languages', 'my.json', '--json', ...flags]) };
  }

  testWith('sandbox')('gets no mark if the sandbox is the cause, and the cure is given', async () => {
    const { batch } = inShell('cat HERE/needed && . "$1"');
    expect(await batch()).toMatchObject({ code: 2, stderr: expect.stringContaining('it works outside the sandbox') });
  });

  testWith('gcc')('gets no mark if a library that it was linked with is missing', async () => {
    const { exec, blackout } = workspace({
      'a.c': 'int f(); int main() { return f(); }',
      'f.c': 'int f() { return 0; }',
    });
    await exec(['sh', '-c', 'gcc -shared -o libf.so f.c && gcc -o a a.c -L. -lf && rm libf.so']);
    expect(await blackout(['grade', 'a', '--tests', 'one'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('libf.so'),
    });
  });
});

describe('the sandbox', () => {
  testWith('sandbox')('lets a compiler write beside the source, and never in the original', async () => {
    const compile = ['/bin/sh', '-c', 'cp "$1" "$1.built" && cp "$1.built" "$2"', 'sh', '{source}', '{binary}'];
    const { judged, path } = workspace({
      'ann/a.my': PLAN,
      'my.json': JSON.stringify({ languages: { my: { extensions: ['.my'], compile, run: ['/bin/cat', '{binary}'] } } }),
    });
    expect((await judged(['ann', '--sandbox', '--languages', 'my.json'])).verdict).toBe('accepted');
    expect(readdirSync(path('ann'))).toEqual(['a.my']);
  });

  testWith(
    'sandbox',
    'python3',
    'gcc',
  )('lets a program raise its stack limit, and the memory limit still holds', async () => {
    const { judged } = workspace({
      'a.py': `import resource as r\nr.setrlimit(r.RLIMIT_STACK, (1 << 29, r.getrlimit(r.RLIMIT_STACK)[1]))\nprint("${PLAN}")`,
      'a.c': `#include <sys/resource.h>\nint f(int n) { volatile char b[999]; b[0] = 1; return n ? f(n - 1) + b[0] : 0; }
        int main() { struct rlimit l; getrlimit(RLIMIT_STACK, &l); l.rlim_cur = l.rlim_max; setrlimit(RLIMIT_STACK, &l); f(400000); }`,
    });
    expect((await judged(['a.py', '--sandbox'])).verdict).toBe('accepted');
    expect((await judged(['a.c', '--sandbox'])).verdict).toBe('memory-limit');
  });

  testWith('sandbox')("hides each file that the command names, even inside a toolchain's folder", async () => {
    const { json, write, path } = workspace();
    const names = ['class.zip', 'late.my', 'journal', 'sheet.csv', 'marks.csv', 'class.html', 'open'];
    const tool = { commands: ['sh'], probe: ['-c', `echo ${path('')}`], locate: '^(.+)$' };
    const peeks = `cd ${path('')}; for name in ${names.join(' ')}; do grep -qs . $name && echo $name >&2; done; echo 0`;
    write({
      ...Object.fromEntries(['marks.csv', 'class.html', 'open'].map((name) => [name, 'secret'])),
      'my.json': JSON.stringify({ languages: { my: { extensions: ['.my'], tool, run: ['/bin/sh', '{source}'] } } }),
      'class.zip': zipSync({ 'Ann_1_assignsubmission_file/a.my': Buffer.from(peeks) }),
      'late.my': 'echo 0',
      'sheet.csv': 'Identifier,Full name,Grade,Maximum Grade\nParticipant 1,Ann,,20\nParticipant 2,Bob,,20\n',
    });
    const flags =
      '--tests one --languages my.json --journal journal --gradebook sheet.csv --csv marks.csv --html class.html --pick Bob=late.my';
    expect((await json(['batch', 'class.zip', ...flags.split(' ')])).submissions[0].tests[0].stderr).toBe('open');
  });
});

testWith('linux', 'gcc')(
  "a shell's low limit is named, a crash under it is doubted, and the journal keeps neither",
  async () => {
    const { exec, blackout } = workspace({
      'class/deep.c': `#include <stdio.h>\nint f(int n) { volatile char b[80]; b[0] = 1; return n ? f(n - 1) + b[0] : 0; }\nint main() { f(400000); puts("${PLAN}"); }`,
      'class/flat.sh': `#!/bin/sh\necho ${PLAN}`,
    });
    const args = [...BATCH, '--no-sandbox', '--journal', 'journal'];
    const low = await exec(['/bin/sh', '-c', 'ulimit -s 8192; exec "$@"', 'sh', process.execPath, BLACKOUT, ...args]);
    expect(low.stderr).toContain('ulimit -s 8192');
    expect(low.stdout).toMatch(/To check\n {2}deep\.c: .*ulimit -s 8192,/);
    const lifted = await blackout(args);
    expect([reusedIn(lifted), lifted.stdout]).toEqual([0, expect.not.stringContaining('To check')]);
  },
);

testWith('linux')("a later run removes a killed judge's folders, and nobody else's", async () => {
  const { start, blackout, write, path } = workspace({
    'tmp/blackout-judge1/mine': '',
    'tmp/blackout-202612-1-backup/mine': '',
    'quick.sh': '#!/bin/sh\necho 0',
  });
  write({ 'slow.sh': `#!/bin/sh\n: > ${path('started')}; sleep 30` });
  utimesSync(path('tmp/blackout-202612-1-backup'), 0, 0);
  const options = { env: { TMPDIR: path('tmp') } };
  const slow = start(['grade', 'slow.sh', '--tests', 'one', '--time-limit', '30'], options);
  const leftAfterRun = async () => {
    await blackout(['grade', 'quick.sh', '--tests', 'one'], options);
    return readdirSync(path('tmp'));
  };
  await until(() => existsSync(path('started')));
  const inUse = readdirSync(path('tmp'));
  expect([inUse.length > 2, await leftAfterRun()]).toEqual([true, inUse]);
  slow.child.kill('SIGKILL');
  await slow.ended;
  expect(await leftAfterRun()).toEqual(['blackout-202612-1-backup', 'blackout-judge1']);
});

describe('the precompiled header', () => {
  /** A g++ that makes an empty header at once, and fails whenever it is given one. Its calls are listed. */
  function withBrokenHeader(env) {
    const place = workspace({
      'a.cpp': `#include <bits/stdc++.h>\nint main() { puts("${PLAN}"); }`,
      'inc/bits/stdc++.h': '#include <cstdio>',
    });
    mkdirSync(place.path('bin'));
    place.write({
      'bin/g++': `#!/bin/sh
case "$*" in
  *c++-header*) for last; do :; done; exec touch "$last";;
  *-I*headers-v1*) echo >> ${place.path('loads')}; exit 1;;
esac
exec ${findOnPath('g++')} -I${place.path('inc')} "$@"`,
    });
    chmodSync(place.path('bin/g++'), 0o755);
    const variables = {
      PATH: `${place.path('bin')}:${process.env.PATH}`,
      BLACKOUT_CACHE_DIR: place.path('cache'),
      BLACKOUT_CACHE_MB: '',
      ...env,
    };
    const editAndGrade = async () => {
      place.write({ 'a.cpp': `${place.read('a.cpp')}\n` });
      return (await place.judged(['a.cpp'], { env: variables })).verdict;
    };
    const isMade = () =>
      existsSync(place.path('cache/headers-v1')) &&
      readdirSync(place.path('cache/headers-v1')).some((name) => !name.includes('-'));
    return { ...place, editAndGrade, isMade };
  }

  testWith('linux', 'g++')('is dropped for good if the compiler cannot load it', async () => {
    const { editAndGrade, isMade, read } = withBrokenHeader({ CI: '' });
    await editAndGrade();
    await until(isMade);
    expect([await editAndGrade(), await editAndGrade(), read('loads').length]).toEqual(['accepted', 'accepted', 2]);
  });

  testWith('linux', 'g++')('is not made in CI, where nothing may outlive the command', async () => {
    const { editAndGrade, path } = withBrokenHeader({ CI: 'true' });
    await editAndGrade();
    await editAndGrade();
    expect(existsSync(path('cache/headers-v1'))).toBe(false);
  });
});
