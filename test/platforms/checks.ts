import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, cpSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { outcomeOf } from '../support/todays-projects.js';
import { fixture, PRINTS_SAMPLE_PLAN, SAMPLE, SAMPLE_PLAN, solution, under } from '../support/workspace.js';
import { folderWith, run } from './install.js';

// Under Wine, Node needs far more memory.
const MUCH_MEMORY = ['--memory-limit', '1024'];
const ROOMY = ['--time-limit', '20', ...MUCH_MEMORY];

/** A folder with the sample as the test set `one`, and ways to run the platform's judge in it. */
function placeOn({ judge: [command, ...start], env, user, pathOf = (path) => path }, scratch, cache, files) {
  const folder = folderWith(scratch, { 'one/a.in': SAMPLE, 'one/a.ans': SAMPLE_PLAN, ...files });
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const blackout = (...args) => {
    if (user) run(['chown', '-R', `${user}:${user}`, folder, cache]);
    // Files, as Node under Wine cannot write to a pipe of Linux.
    const streams = ['stdout', 'stderr'].map((name) => openSync(join(folder, name), 'w'));
    const { status } = spawnSync(command, [...start, ...args], {
      cwd: folder,
      env: { ...process.env, ...env, BLACKOUT_DEBUG: '1', BLACKOUT_CACHE_DIR: pathOf(cache) },
      stdio: ['ignore', ...streams],
      uid: user,
      gid: user,
      timeout: 300_000,
      killSignal: 'SIGKILL',
    });
    streams.forEach((stream) => closeSync(stream));
    return { code: status, stdout: read('stdout'), stderr: read('stderr') };
  };
  const json = (...args) => {
    const { stdout, stderr } = blackout(...args, '--json');
    assert.ok(stdout, `no report: ${stderr}`);
    return JSON.parse(stdout);
  };
  return {
    read,
    blackout,
    json,
    judged: (...args) => json('grade', '--tests', 'one', ...args).tests[0],
    copy: (from, name) => cpSync(from, join(folder, name)),
    path: (name) => pathOf(join(folder, name)),
  };
}

function hasCode(result, expected) {
  assert.equal(result.code ?? result.verdict, expected, JSON.stringify(result));
}
const isAccepted = (result) => assert.equal(result.verdict, 'accepted', JSON.stringify(result));

function withFixture(place, name) {
  const made = place();
  for (const file of ['plan.h', name]) made.copy(fixture(file), file);
  return made;
}

/** Each has its fault's code, or null; its time limit; and the traits that it needs. */
const FIXTURES = [
  ['answers.c', null, 20],
  ['spins.c', 'cpu-time', 0.3],
  ['ends-just-over-300-ms.c', 'cpu-time', 0.2],
  ['spins-in-a-child.c', 'cpu-time', 0.3],
  ['sleeps.c', 'asleep', 0.3],
  ['touches-100-mb.c', null, 20],
  ['touches-129-mb.c', 'memory', 20],
  ['reserves-a-gigabyte.c', null, 20],
  ['splits-memory-among-children.c', 'memory', 20],
  ['recurses-deeply.c', null, 20],
  ['floods-stdout.c', 'output-size', 20],
  ['floods-stderr.c', null, 20],
  ['segfaults.c', 'signal', 20],
  ['leaves-a-daemon.c', null, 20],
  ['recurses-forever.c', 'memory', 20],
  ['starts-300-children.c', 'too-many-processes', 20, 'linux'],
];

/** Each has a name, the traits that it needs, and a function of `place(files)` and the platform's traits. */
const CHECKS = [
  [
    'check scores a plan',
    [],
    (place) => assert.equal(place({ plan: SAMPLE_PLAN }).json('check', 'one/a.in', 'plan').score, 100),
  ],
  [
    'grade runs JavaScript, and says whether memory is measured',
    [],
    (place, traits) => {
      const result = place({ 'a.js': PRINTS_SAMPLE_PLAN }).judged('a.js', ...ROOMY);
      isAccepted(result);
      assert.equal(result.memoryKb !== null, traits.includes('launcher'));
    },
  ],
  [
    'grade compiles the C++ starter',
    ['c++'],
    (place) => {
      const { copy, judged } = place();
      copy(solution('starter.cpp'), 'starter.cpp');
      assert.match(judged('starter.cpp', ...ROOMY).verdict, /accepted|partial/);
    },
  ],
  [
    'batch ranks a class',
    [],
    (place, traits) => {
      const files = { 'class/Zoë/a.out': SAMPLE_PLAN, 'class/ann.js': PRINTS_SAMPLE_PLAN, 'class/bob.js': 'throw 1' };
      const flags = traits.includes('sandbox') ? [] : ['--no-sandbox'];
      const { submissions } = place(files).json('batch', 'class', '--tests', 'one', ...ROOMY, ...flags);
      const scores = Object.fromEntries(submissions.map(({ submission, score }) => [submission, score]));
      assert.deepEqual(scores, { Zoë: 100, 'ann.js': 100, 'bob.js': 0 });
    },
  ],
  [
    "each test has the submission's files afresh",
    [],
    (place) => {
      const program = `const fs = require('fs'); console.log(fs.readFileSync('data/plan', 'utf8'));
        if (fs.existsSync('left')) throw 1;
        if (fs.readFileSync(0).length % 2) fs.writeFileSync('left', ''); else fs.writeFileSync('data/plan', '0');`;
      const files = { 'zip/main.js': program, 'zip/data/plan': SAMPLE_PLAN, 'one/b.in': SAMPLE, 'one/c.in': SAMPLE };
      assert.equal(place(files).json('grade', 'zip', '--tests', 'one', '--jobs', '1', ...ROOMY).score, 100);
    },
  ],
  [
    '--cmd keeps | & < > ; and quotes',
    [],
    (place) => {
      const { judged, read } = place({
        'my plan': SAMPLE_PLAN,
        'cat.js': `if (process.argv[2] === 'a;b c') process.stdout.write(require('fs').readFileSync(0))`,
      });
      const cat = 'node cat.js "a;b c"';
      isAccepted(judged('--cmd', `${cat} < "my plan" > copy && ${cat} < copy | ${cat}`, ...ROOMY));
      assert.equal(read('copy'), SAMPLE_PLAN);
    },
  ],
  [
    "a missing command is exit 2, and a command's own failure is a verdict",
    [],
    (place) => {
      const { blackout, judged } = place();
      for (const line of ['no-such-command a', 'node -v | no-such-command', 'node -v && no-such-command'])
        assert.equal(blackout('grade', '--tests', 'one', '--cmd', line, ...ROOMY).code, 2, line);
      hasCode(judged('--cmd', 'node -e "process.exit(1)"', ...ROOMY), 'exit-code');
    },
  ],
  [
    'nothing outlives the time limit',
    [],
    async (place) => {
      // Each lives for a minute at most, whatever the judge does.
      const program = `if (!process.argv[2])
          require('child_process').spawn(process.execPath, [__filename, 'child'], { detached: process.platform === 'win32', stdio: 'ignore' });
        for (const end = Date.now() + 60000; Date.now() < end; ) require('fs').appendFileSync('beats', process.argv[2] ? 'c' : 'p');`;
      const { judged, read } = place({ 'a.js': program });
      assert.equal(judged('--cmd', 'node a.js', '--time-limit', '4', ...MUCH_MEMORY).verdict, 'time-limit');
      const beats = read('beats');
      await sleep(1000);
      assert.deepEqual([beats.includes('c'), read('beats').length], [true, beats.length]);
    },
  ],
  ...FIXTURES.map(([name, code, seconds, ...traits]) => [
    `${name} is ${code ?? 'accepted'}`,
    ['launcher', 'c', ...traits],
    (place) => {
      const result = withFixture(place, name).judged(name, '--time-limit', String(seconds));
      if (code) hasCode(result, code);
      else isAccepted(result);
    },
  ]),
  [
    'limits hold in the sandbox',
    ['sandbox'],
    (place) => {
      for (const [name, code, seconds] of FIXTURES.filter(([file]) => /child/.test(file)))
        hasCode(withFixture(place, name).judged(name, '--sandbox', '--time-limit', String(seconds)), code);
    },
  ],
  [
    'the sandbox filters system calls',
    ['sandbox'],
    (place) => isAccepted(withFixture(place, 'tries-system-calls.c').judged('tries-system-calls.c', '--sandbox')),
  ],
  [
    'the sandbox limits scratch files, and says if it is weaker',
    ['sandbox'],
    (place, traits) => {
      const program = `for (let n = 0; n < 10; n++) require('fs').writeFileSync('f' + n, Buffer.alloc(8 << 20)); ${PRINTS_SAMPLE_PLAN}`;
      const flags = ['--tests', 'one', '--sandbox', '--json', ...ROOMY];
      const { stdout, stderr } = place({ 'a.js': program }).blackout('grade', 'a.js', ...flags);
      assert.equal(JSON.parse(stdout).score, 0);
      if (traits.includes('weaker sandbox')) assert.equal(stderr.match(/weaker/g)?.length, 1);
    },
  ],
];

/** The names and bodies of the checks that suit a platform. */
export function checksOf(platform, scratch) {
  const cache = folderWith(scratch);
  const place = (files) => placeOn(platform, scratch, cache, files);
  const suited = CHECKS.filter(([, needs]) => needs.every((trait) => platform.traits.includes(trait)));
  return suited.map(([name, , body]) => [name, () => body(place, platform.traits)]);
}

/** A check for each row of todays-projects.ts. They share a cache, as a coach's runs would. */
export function checksOfProjects(platform, scratch, projects) {
  const cache = folderWith(scratch);
  return projects.map(([what, files, expected]) => [
    what,
    () => {
      const place = placeOn(platform, scratch, cache, under('work', files));
      const outcome = outcomeOf(place.json('grade', 'work', '--tests', 'one', '--sandbox', '--time-limit', '20'));
      if (expected === 100) assert.equal(outcome, 100);
      else assert.match(String(outcome), expected);
    },
  ]);
}
