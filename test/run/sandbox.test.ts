import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, test } from 'vitest';
import { sandboxed } from '../../src/run/sandbox.js';
import { testWith } from '../support/tools.js';
import { fixture, PRINTS_SAMPLE_PLAN, SAMPLE, SAMPLE_PLAN, workspace } from '../support/workspace.js';

const confined = testWith('sandbox', 'gcc');
const literal = JSON.stringify;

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
    expect(await verdicts('--no-sandbox')).toEqual([
      'ann accepted',
      'bob.c accepted',
      'cat accepted',
      'dan.js accepted',
    ]);
    expect(await verdicts()).toEqual(['ann accepted', 'dan.js accepted', 'bob.c compile-error', 'cat compile-error']);
  });

  confined('a hidden folder that lies inside a visible one', async () => {
    const { exec, path } = workspace({ 'tools/open': 'open', 'tools/tests/a.ans': 'secret' });
    const view = { readable: [path('tools')], hidden: [path('tools/tests')] };
    expect(
      (await exec(sandboxed(['/bin/cat', path('tools/open'), path('tools/tests/a.ans')], view, { folderBytes: 4096 })))
        .stdout,
    ).toBe('open');
  });
});

confined('limits hold in the sandbox, and --cmd sees the files that it names', async () => {
  const { judged } = workspace({ plan: SAMPLE_PLAN });
  expect((await judged([fixture('touches-129-mb.c'), '--sandbox'])).verdict).toBe('memory-limit');
  expect((await judged(['--cmd', 'cat plan', '--sandbox'])).verdict).toBe('accepted');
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
