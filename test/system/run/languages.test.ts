import { chmodSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { sharedClass } from '../../support/shared-class.js';
import { PRINTS_SAMPLE_PLAN, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const PLAN = JSON.stringify(SAMPLE_PLAN);
const AWKWARD = `it's "my" $dïr #1/é 解`;
const java = (body, members = '') =>
  `public class Main { ${members} public static void main(String[] a) { ${body} System.out.print(${PLAN}); } }`;
const enrol = sharedClass('--tests one --time-limit 20 --no-sandbox');
const enrolSandboxed = sharedClass('--tests one --time-limit 20');

function testVerdict(title, tools, row, expected) {
  testWith(...tools)(title, async () => expect((await row()).tests[0]).toMatchObject(expected));
}

const PROGRAMS = [
  ['c', ['gcc'], `#include <stdio.h>\nint main() { printf(${PLAN}); }`],
  ['cpp', ['g++'], `#include <iostream>\nint main() { std::cout << ${PLAN}; }`],
  ['py', ['python3'], `print(${PLAN})`],
  ['java', ['javac'], `\ufeff// public class Decoy {\n${java('')}`],
  ['rs', ['rustc'], `fn main() { print!(${PLAN}); }`],
  ['js', [], `plan = ${PLAN}; if (require.main === module) console.log(plan);`],
  ['mjs', [], `await 0; console.log(import.meta.url && ${PLAN});`],
  ['ts', [], `enum E { A }\nconst plan: string = ${PLAN}; console.log(plan);`],
];

describe.each(PROGRAMS)('a .%s program', (extension, tools, source) => {
  const name = `${AWKWARD}.${extension}`;
  testWith(...tools)('runs from a path with spaces, quotes and other letters', async () =>
    expect((await workspace({ [name]: source }).judged([name, '--time-limit', '20'])).verdict).toBe('accepted'),
  );

  testVerdict('runs in the sandbox', [...tools, 'sandbox'], enrolSandboxed({ [name]: source }), {
    verdict: 'accepted',
  });

  const broken = enrol({ [`a.${extension}`]: 'oops oops (' });
  testWith(...tools)("that does not compile has the compiler's words", async () =>
    expect((await broken()).compileError).toContain('oops'),
  );
});

describe('memory in runtimes', () => {
  testWith('gcc')('Node is not charged for itself under --cmd either', async () => {
    const { judged } = workspace({ 'a.js': `Buffer.alloc(110 << 20, 1); ${PRINTS_SAMPLE_PLAN}` });
    const env = { PATH: `${dirname(process.execPath)}:${process.env.PATH}` };
    expect((await judged(['--cmd', 'node a.js', '--time-limit', '20'], { env })).verdict).toBe('accepted');
  });

  for (const [name, tool, source, verdict] of [
    ['fits.java', 'javac', java('byte[] b = new byte[100 << 20]; java.util.Arrays.fill(b, (byte) 1);'), 'accepted'],
    ['hoards.java', 'javac', java('byte[] b = new byte[300 << 20];'), 'memory-limit'],
    [
      'recurses.java',
      'javac',
      java('f(500000);', 'static int f(int n) { return n == 0 ? 0 : 1 + f(n - 1); }'),
      'accepted',
    ],
    ['fits.js', 'gcc', `Buffer.alloc(110 << 20, 1); ${PRINTS_SAMPLE_PLAN}`, 'accepted'],
    ['hoards.js', 'gcc', 'const a = []; for (let i = 0; i < 1e4; i++) a.push(Array(1e4).fill(i));', 'memory-limit'],
    ['recurses.js', 'gcc', `const f = (n) => n && 1 + f(n - 1); f(500000); ${PRINTS_SAMPLE_PLAN}`, 'accepted'],
    ['refused.py', 'python3', 'bytearray(1 << 60)', 'memory-limit'],
    ['refused.cpp', 'g++', 'char *volatile p; int main() { p = new char[1ull << 60]; }', 'memory-limit'],
    ['mentions.py', 'python3', `import sys; print("MemoryError", file=sys.stderr); print(${PLAN})`, 'accepted'],
  ]) {
    testVerdict(`${name} is ${verdict}`, [tool], enrol({ [name]: source }), { verdict });
  }
});

describe('what contest code expects', () => {
  for (const [name, tool, source] of [
    [
      'a.c',
      'gcc',
      `#include <stdio.h>\n#if defined(ONLINE_JUDGE) && defined(EVAL)\nint main() { puts(${PLAN}); }\n#endif`,
    ],
    [
      'a.cpp',
      'g++',
      `#include <cstdio>\n#if defined(ONLINE_JUDGE) && defined(EVAL)\nint main() { puts(${PLAN}); }\n#endif`,
    ],
    ['a.py', 'python3', `import os\nif os.environ["ONLINE_JUDGE"]: print(${PLAN})`],
    ['a.java', 'javac', java('System.getProperty("ONLINE_JUDGE").length();')],
    ['a.rs', 'rustc', `#[cfg(ONLINE_JUDGE)]\nfn main() { print!(${PLAN}); }`],
  ])
    testVerdict(`${name} is told that it is being judged`, [tool], enrol({ [name]: source }), { verdict: 'accepted' });

  for (const [name, tool, source, verdict] of [
    ['thread.py', 'python3', 'import threading\nthreading.Thread(target=lambda: 1 / 0).start()', 'runtime-error'],
    [
      'spare.py',
      'python3',
      `import threading\nthreading.Thread(target=lambda: 1 / 0).start()\nprint(${PLAN})`,
      'accepted',
    ],
    [
      'Hoard.java',
      'javac',
      'class Hoard { public static void main(String[] a) { new Thread(() -> { byte[] b = new byte[300 << 20]; }).start(); } }',
      'memory-limit',
    ],
  ])
    testVerdict(`${name}, whose thread dies, is ${verdict}, with its stderr`, [tool], enrol({ [name]: source }), {
      verdict,
      stderr: expect.stringContaining('Exception in thread'),
    });

  for (const [what, source] of [
    ['errors', `int main() {\n${'  oops();\n'.repeat(20_000)}}`],
    ['warnings before an error', `${'#warning take care\n'.repeat(500)}int main() { oops(); }`],
  ])
    testWith('g++')(`a flood of ${what} still shows the first error`, async () => {
      const { compileError } = await workspace({ 'src/a.cpp': source }).json(['grade', 'src/a.cpp', '--tests', 'one']);
      expect([compileError.length < 4100, compileError]).toEqual([
        true,
        expect.stringMatching(/^src\/a\.cpp:\d+:\d+: error: .oops/m),
      ]);
    });
});

describe('toolchains', () => {
  const withLanguages = (languages, files) => workspace({ 'mine.json': JSON.stringify({ languages }), ...files });
  const grade = ({ blackout }, file, options) =>
    blackout(['grade', file, '--tests', 'one', '--languages', 'mine.json'], options);

  test('a user can add a language, whose compiling has a time limit', async () => {
    const run = ['{node}', '-p', 'fs.readFileSync(process.argv[1], "utf8")', '{source}'];
    const slow = {
      like: 'plan',
      extensions: ['.slow'],
      compile: ['{node}', '-e', 'setTimeout(() => {}, 60000)'],
      compileSeconds: 0.2,
    };
    const place = withLanguages(
      { plan: { extensions: ['.plan'], run }, slow },
      { 'a.plan': SAMPLE_PLAN, 'a.slow': '' },
    );
    expect((await grade(place, 'a.plan')).stdout).toContain('100 / 100');
    expect(await grade(place, 'a.slow')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('the compiler was stopped'),
    });
  });

  testWith('python3')('a shim is asked once where its interpreter is, and never timed', async () => {
    const place = workspace({
      'a.py': `print(${PLAN})`,
      'bin/python3': `#!/bin/sh\necho >> "\${0%/*}/calls"\nPATH="\${PATH#*:}" exec python3 "$@"\n`,
    });
    chmodSync(place.path('bin/python3'), 0o755);
    const env = { PATH: `${place.path('bin')}:${process.env.PATH}` };
    for (const args of [['a.py'], ['--cmd', 'python3 a.py']])
      expect((await place.judged(args, { env })).verdict).toBe('accepted');
    expect(place.read('bin/calls')).toBe('\n\n');
  });

  testWith('g++')('the stand-in for bits/stdc++.h compiles', async () => {
    const { exec } = workspace({ 'a.cpp': '#include <bits/stdc++.h>\nstd::map<int, std::bitset<3>> m; int main() {}' });
    expect(
      (await exec(['g++', '-std=gnu++2a', '-I', packagePath('judge', 'include'), '-fsyntax-only', 'a.cpp'])).code,
    ).toBe(0);
  });
});
