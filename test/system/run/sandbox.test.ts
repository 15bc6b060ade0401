import { once } from 'node:events';
import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, test } from 'vitest';
import { requireBubblewrap } from '../../../src/run/execute/bubblewrap.js';
import { wrapInSandbox } from '../../../src/run/execute/sandbox.js';
import { findOnPath } from '../../../src/run/languages/toolchain.js';
import { testWith } from '../../support/tools.js';
import {
  fixture,
  PRINTS_SAMPLE_PLAN,
  processesNamed,
  SAMPLE,
  SAMPLE_PLAN,
  until,
  workspace,
} from '../../support/workspace.js';

const confined = testWith('sandbox', 'gcc');
const literal = JSON.stringify;
const sandboxed = (argv, { readable, hidden = [] } = {}) =>
  wrapInSandbox({ argv, readable }, { bubblewrap: requireBubblewrap(), hidden }, { folderBytes: 4096 });

/** Whether a piece of JavaScript runs without an error: outside the sandbox, and then inside it. */
async function succeeds(place, code, options) {
  place.write({ 'class/probe.js': `const fs = require('fs'); (async () => { ${code}; ${PRINTS_SAMPLE_PLAN} })()` });
  const results = [];
  for (const flags of [['--no-sandbox'], []]) {
    const { submissions } = await place.json(
      ['batch', 'class', '--tests', 'one', '--time-limit', '20', ...flags],
      options,
    );
    results.push(submissions.find(({ submission }) => submission === 'probe.js').score === 100);
  }
  return results;
}

describe('the sandbox keeps a program from', () => {
  for (const [what, file] of [
    ['the answers', 'one/a.ans'],
    ['other submissions', 'class/other/a.out'],
    ['the home folder', 'home/secret'],
  ]) {
    confined(what, async () => {
      const place = workspace({ [file]: SAMPLE_PLAN });
      expect(
        await succeeds(place, `fs.readFileSync(${literal(place.path(file))})`, { env: { HOME: place.path('home') } }),
      ).toEqual([true, false]);
    });
  }

  confined("the caller's environment, also by way of /proc", async () => {
    const { judged } = workspace({ plan: SAMPLE_PLAN });
    const command = ['--cmd', 'grep -qs hunter2 /proc/self/environ /proc/1/environ && cat plan'];
    const verdict = async (...flags) => (await judged([...command, ...flags], { env: { TOKEN: 'hunter2' } })).verdict;
    expect([await verdict(), await verdict('--sandbox')]).toEqual(['accepted', 'runtime-error']);
  });

  confined('a listener on loopback', async () => {
    let connections = 0;
    const server = createServer((socket) => (connections++, socket.end())).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const code = `await require('events').once(require('net').connect(${server.address().port}, '127.0.0.1').resume(), 'end')`;
    const results = await succeeds(workspace(), code).finally(() => server.close());
    expect([results, connections]).toEqual([[true, false], 1]);
  });

  confined('writing anywhere but its scratch folders', async () => {
    const place = workspace();
    const targets = ['/x', '/usr/x', '/dev/x'];
    place.write({
      'a.js': `const fs = require('fs');
        const wrote = (path) => { try { fs.writeFileSync(path, ''); return true; } catch { return false; } };
        wrote(${literal(place.path('written'))});
        if (wrote('scratch') && ![...${literal(targets)}, process.argv[1]].some(wrote)) ${PRINTS_SAMPLE_PLAN}`,
    });
    expect([(await place.judged(['a.js', '--sandbox'])).verdict, existsSync(place.path('written'))]).toEqual([
      'accepted',
      false,
    ]);
  });

  confined('filling its scratch folder', async () => {
    expect(
      await succeeds(workspace(), `for (let i = 0; i < 10; i++) fs.writeFileSync('f' + i, Buffer.alloc(8 << 20))`),
    ).toEqual([true, false]);
  });

  confined("the launcher's pipe, and from killing the launcher", async () => {
    const program = `try { require('fs').writeFileSync('/proc/1/fd/1', 'forged'); } catch {} process.kill(process.ppid, 'SIGKILL'); ${PRINTS_SAMPLE_PLAN}`;
    expect((await workspace({ 'a.js': program }).judged(['a.js', '--sandbox'])).verdict).toBe('accepted');
  });

  confined('what an earlier test left', async () => {
    expect(
      (
        await workspace({ 'one/b.in': SAMPLE }).json([
          'grade',
          fixture('leaves-a-file.c'),
          '--tests',
          'one',
          '--jobs',
          '1',
          '--sandbox',
        ])
      ).score,
    ).toBe(100);
  });

  confined("including another's file when it compiles, though it may use its own", async () => {
    const main = (header) => `#include <stdio.h>\n#include "${header}"\nint main() { puts(PLAN); }`;
    const files = {
      'class/ann/main.c': main('plan.h'),
      'class/ann/plan.h': `#define PLAN ${literal(SAMPLE_PLAN)}`,
      'class/bob.c': main('ann/plan.h'),
      'class/cat/main.js': 'require("../dan.js")',
      'class/dan.js': PRINTS_SAMPLE_PLAN,
    };
    const { json } = workspace(files);
    const verdicts = async (...flags) =>
      (await json(['batch', 'class', '--tests', 'one', ...flags])).submissions.map(
        ({ submission, tests }) => `${submission} ${tests[0].verdict}`,
      );
    const expected = ['ann accepted', 'dan.js accepted', 'bob.c compile-error', 'cat compile-error'];
    expect([await verdicts(), await verdicts('--no-sandbox')]).toEqual([expected, expected]);
  });

  confined('a hidden folder that lies inside a visible one', async () => {
    const { exec, path } = workspace({ 'tools/open': 'open', 'tools/tests/a.ans': 'secret' });
    const view = { readable: [path('tools')], hidden: [path('tools/tests')] };
    expect((await exec(sandboxed(['/bin/cat', path('tools/open'), path('tools/tests/a.ans')], view))).stdout).toBe(
      'open',
    );
  });
});

confined('limits hold in the sandbox, and --cmd sees the files that it names', async () => {
  const { judged } = workspace({ plan: SAMPLE_PLAN });
  expect((await judged([fixture('touches-129-mb.c'), '--sandbox'])).verdict).toBe('memory-limit');
  expect((await judged(['--cmd', 'cat plan', '--sandbox'])).verdict).toBe('accepted');
});

confined('a compiler that is reached through a link works', async () => {
  const { judged, path } = workspace({ 'bin/other': '' });
  symlinkSync(findOnPath('gcc'), path('bin/gcc'));
  const env = { PATH: `${path('bin')}:${process.env.PATH}` };
  expect((await judged([fixture('answers.c'), '--sandbox'], { env })).verdict).toBe('accepted');
});

confined('system calls that no contest program needs are refused, in the sandbox only', async () => {
  const { judged } = workspace();
  const verdict = async (...flags) => (await judged([fixture('tries-system-calls.c'), ...flags])).verdict;
  expect([await verdict('--sandbox'), await verdict()]).toEqual(['accepted', 'runtime-error']);
});

// The launcher would hide the loss of some of these guards behind its own.
describe("bubblewrap's own guards", () => {
  const line = (script) => sandboxed(['/bin/sh', '-c', script]);

  confined('leave no capability, even when root starts it', async () => {
    const { stdout } = await workspace().exec(line('grep ^Cap /proc/self/status'));
    expect(stdout).toMatch(/^(Cap\w+:\s+0+\n){5}$/);
    // Only root can see the difference.
    expect(line('').join(' ')).toContain('--cap-drop ALL');
  });

  testWith('sandbox', 'unshare')('allow no new user namespace, if this bubblewrap can see to that', async () => {
    const { exec } = workspace();
    const can = (await exec(['bwrap', '--unshare-user', '--disable-userns', '--bind', '/', '/', 'true'])).code === 0;
    expect(requireBubblewrap().disablesUserns).toBe(can);
    if (can) expect((await exec(line('unshare --user true || echo refused'))).stdout).toBe('refused\n');
  });

  confined("start a session of their own, away from the user's terminal", async () => {
    // A session that began outside has the number 0 inside.
    const { stdout } = await workspace().exec(line('cut -d " " -f 6 /proc/self/stat'));
    expect(Number(stdout)).toBeGreaterThan(0);
  });

  confined('end the sandbox with the process that started it', async () => {
    const { startCommand, path } = workspace();
    const script = `echo started; for n in $(seq 90); do sleep 1; done # ${path('')}`;
    const parent = startCommand(['/bin/sh', '-c', '"$@"; :', 'sh', ...line(script)]);
    await until(() => parent.stdout !== '');
    parent.child.kill('SIGKILL');
    await until(() => processesNamed(path('')).length === 0);
  });
});

describe('a bubblewrap as old as 0.6.1', () => {
  function withOldBubblewrap(files) {
    const refuse = 'case $word in --size|--disable-userns) echo "bwrap: Unknown option $word" >&2; exit 1; esac';
    const bwrap = `#!/bin/sh\nfor word; do ${refuse}; done\nexec ${findOnPath('bwrap')} "$@"`;
    const { path, blackout } = workspace({ ...files, 'bin/bwrap': bwrap });
    chmodSync(path('bin/bwrap'), 0o755);
    const env = { PATH: `${path('bin')}:${process.env.PATH}` };
    return blackout(['batch', 'class', '--tests', 'one', '--time-limit', '20', '--json'], { env });
  }

  confined('keeps its guards by other means, and says once which is weaker', async () => {
    const fills = (folder) => `#!/bin/sh\nfor n in 1 2 3; do head -c 30000000 /dev/zero >${folder}/$n; done; echo 0`;
    const { stdout, stderr } = await withOldBubblewrap({
      'class/answers/main': `#!/bin/sh\necho ${literal(SAMPLE_PLAN)}`,
      'class/fills-scratch/main': fills('.'),
      'class/fills-shm/main': fills('/dev/shm'),
      'class/unshares/main': '#!/bin/sh\nunshare --user echo 0',
    });
    expect(JSON.parse(stdout).submissions.map(({ submission, tests }) => `${submission} ${tests[0].verdict}`)).toEqual([
      'answers accepted',
      'fills-scratch output-limit',
      'fills-shm output-limit',
      'unshares runtime-error',
    ]);
    expect(stderr.match(/the sandbox is weaker here.*/g)).toEqual([expect.stringContaining('size of scratch files')]);
  });
});

describe('with no sandbox to be had', () => {
  test('batch says why and what to do, and runs nothing', async () => {
    const { code, stdout, stderr } = await workspace({ 'class/a.js': PRINTS_SAMPLE_PLAN }).blackout(
      ['batch', 'class', '--tests', 'one'],
      { env: { PATH: '' } },
    );
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(/bubblewrap.*--no-sandbox/)]);
  });

  testWith('linux')('a refusal is quoted', async () => {
    const { blackout, path } = workspace({
      'a.js': '',
      'bin/bwrap': '#!/bin/sh\necho "bwrap: No permissions" >&2; exit 1',
    });
    chmodSync(path('bin/bwrap'), 0o755);
    expect(await blackout(['grade', 'a.js', '--sandbox'], { env: { PATH: path('bin') } })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/No permissions.*Docker.*Ubuntu/),
    });
  });
});
