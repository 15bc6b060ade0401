import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { formatPark, formatPlan, judge } from '../../../src/index.js';
import { packagePath } from '../../../src/system/package.js';
import { QUIET_FORMS, WARNED_FORMS } from '../../support/forms.js';
import { games, SEEDED } from '../../support/naive.js';
import { testWith } from '../../support/tools.js';
import { minCut } from '../../../src/solve/min-cut.js';
import { bundled, SAMPLE, workspace } from '../../support/workspace.js';

const withCompiler = testWith('g++');
const JUNK = [
  '',
  ' ',
  '\n',
  '\r',
  '\0',
  '\v',
  '-',
  '+',
  '0',
  '7',
  '.0',
  ',',
  'x',
  '\xa0',
  '\xc2',
  '\xc2\xa0',
  '\xe2\x80\x87',
  '\xef\xbb\xbf',
  '\xff\xfe',
  '99999999999',
];

/** Writes random games, saved in any form as N.in, N.ans and a damaged N.out. Gives the judge's result on each. */
function writeRandomGames(write, numRuns) {
  const forms = fc.constantFrom((text) => text, ...Object.values({ ...QUIET_FORMS, ...WARNED_FORMS }));
  const damage = fc.option(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...JUNK)), { freq: 2 });
  const samples = fc.sample(fc.tuple(games, forms, damage), { ...SEEDED, numRuns });
  const judgements = samples.map(([{ park, plan }, save, edit], game) => {
    let output = Buffer.from(save(formatPlan(plan)));
    if (edit) {
      const at = edit[0] % (output.length + 1);
      output = Buffer.concat([output.subarray(0, at), Buffer.from(edit[2], 'latin1'), output.subarray(at + edit[1])]);
    }
    const answer = formatPlan(minCut(park));
    write({ [`${game}.in`]: save(formatPark(park)), [`${game}.out`]: output, [`${game}.ans`]: answer });
    return judge(park, output, judge(park, answer, 0).captured);
  });
  expect(new Set(judgements.map(({ verdict }) => verdict)).size).toBe(3);
  return judgements;
}

/** Runs a checker on each game, from one shell. In `command`, $n is the game's number. */
async function checkEach({ exec, read }, count, command) {
  await exec([
    'sh',
    '-c',
    `for n in $(seq 0 ${count - 1}); do ${command} >$n.stdout 2>$n.stderr; echo $? >$n.status; done`,
  ]);
  return Array.from({ length: count }, (_, n) => ({
    status: Number(read(`${n}.status`)),
    stdout: read(`${n}.stdout`),
    stderr: read(`${n}.stderr`),
  }));
}

function run(command, args) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', timeout: 60_000 });
  return { status, stdout, stderr };
}

withCompiler('the C++ checker gives the same verdicts and counts as the judge', async () => {
  const place = workspace();
  await place.exec(['g++', '-O1', '-o', 'checker', packagePath('judge', 'checker.cpp')]);
  const results = writeRandomGames(place.write, 1000);
  (await checkEach(place, results.length, './checker $n.in $n.out $n.ans')).forEach(({ status, stderr }, game) => {
    const { verdict, captured, best } = results[game];
    expect({ 0: 'accepted', 7: 'partial', 1: 'invalid', 2: 'invalid' }[status]).toBe(verdict);
    if (verdict !== 'invalid') expect(stderr).toContain(`captured ${captured}, the reference ${best}\n`);
  });
});

testWith('g++', '/usr/bin/python3')("CMS's script gives the judge's score, in the C++ checker's words", async () => {
  const place = workspace();
  const { blackout, exec, write, path } = place;
  await blackout(['export', 'cms', 'cms', '--tests', 'one']);
  await exec(['g++', '-o', 'checker', 'cms/checker.cpp']);
  const both = (...files) => ['cms/check/checker', 'checker'].map((checker) => run(path(checker), files.map(path)));
  const results = writeRandomGames(write, 200);
  const fromScript = await checkEach(place, results.length, 'cms/check/checker $n.in $n.ans $n.out');
  expect(fromScript).toEqual(await checkEach(place, results.length, './checker $n.in $n.ans $n.out'));
  expect(fromScript.map(({ stdout }) => 100 * Number(stdout))).toEqual(
    results.map(({ score }) => expect.closeTo(score, 9)),
  );

  write({ ...CORRIDORS, long: `${'0'.repeat(9000)}1 1 0`, huge: ' '.repeat(2 ** 23 + 1) });
  const odd = [
    both('in', 'ans', 'long'),
    both('in', 'ans', 'huge'),
    both('in', 'ans', 'absent'),
    both('in', 'junk', 'ans'),
    both('junk', 'ans', 'ans'),
  ];
  for (const [script, compiled] of odd) expect(script).toEqual(compiled);
  expect(odd.map(([{ status, stdout }]) => `${status} ${stdout}`)).toEqual(['0 0.5\n', '0 0\n', '0 0\n', '3 ', '3 ']);
});

const said = (code, stdout, stderr) => ({ code, stdout, stderr: expect.stringMatching(stderr) });
const PROTOCOLS = {
  testlib: [
    (out) => ['in', out, 'ans'],
    [
      said(0, '', /^ok /),
      said(7, '', /^points 0\.5 /),
      said(1, '', /^wrong answer /),
      said(2, '', /^wrong output format /),
    ],
  ],
  dmoj: [
    (out) => ['in', out, 'ans'],
    [
      said(0, 'captured 2, the reference 2', /^ok /),
      said(7, 'captured 1, the reference 2', /^partial 1\/2$/m),
      said(1, 'line 3: a square is named twice', /^wrong answer /),
      said(1, 'line 1: expected the number of drops (0 to 16)', /^wrong answer /),
    ],
  ],
  cms: [
    (out) => ['in', 'ans', out],
    [
      said(0, '1\n', /captured 2/),
      said(0, '0.5\n', /captured 1/),
      said(0, '0\n', /twice/),
      said(0, '0\n', /^[ -~]*\n$/),
    ],
  ],
};
const CORRIDORS = {
  in: '4 2 2\n1 0 1 1\n1 0 1 1\n1 1 0 1\n1 1 0 1\n1 1\n2 2\n',
  ans: '2\n1 0\n2 3\n',
  half: '1\n1 0\n',
  twice: '2\n1 0\n1 0\n',
  junk: 'é\x01',
};

for (const [format, [argumentsFor, expected]] of Object.entries(PROTOCOLS)) {
  withCompiler(`the checker exported for ${format} speaks that protocol`, async () => {
    const { blackout, exec, write } = workspace(CORRIDORS);
    await blackout(['export', format, 'out']);
    await exec(['g++', 'out/checker.cpp']);
    const results = [];
    for (const output of ['ans', 'half', 'twice', 'junk'])
      results.push(await exec(['./a.out', ...argumentsFor(output)]));
    expect(results).toMatchObject(expected);
    write({ ans: 'broken' });
    expect(await exec(['./a.out', ...argumentsFor('half')])).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/^FAIL answer/),
    });
  });
}

withCompiler("with --percent the testlib checker gives 0 to 100, and it takes testlib's other arguments", async () => {
  const { blackout, exec, read } = workspace(CORRIDORS);
  await blackout(['export', 'testlib', 'out', '--percent']);
  await exec(['g++', 'out/checker.cpp']);
  const check = (line) => exec(['./a.out', ...line.split(' ')]);
  expect(await check('--testset tests in half --group 3 ans report')).toMatchObject(said(7, '', /^points 50 /));
  expect(read('report')).toBe('50 captured 1, the reference 2');

  for (const [files, code, result] of [
    ['ans ans', 0, 'outcome = "accepted">captured 2, the reference 2'],
    ['half ans', 7, 'outcome = "points" points = "50">50 captured 1, the reference 2'],
    ['twice ans', 1, 'outcome = "wrong-answer">line 3: a square is named twice'],
    ['junk ans', 2, 'outcome = "presentation-error">line 1: expected the number of drops (0 to 16)'],
    ['ans twice', 3, 'outcome = "fail">answer, line 3: a square is named twice'],
  ]) {
    expect((await check(`in ${files} report ${code % 2 ? '-appes' : '-APPES'}`)).code).toBe(code);
    expect(read('report')).toBe(`<?xml version="1.0" encoding="windows-1251"?><result ${result}</result>\n`);
  }
  for (const line of ['in ans', 'in ans ans --group', 'in ans ans report -xml', 'in ans ans absent/report'])
    expect(await check(line), line).toMatchObject(said(3, '', /^FAIL /));
});

withCompiler("the Kattis package's validators speak that protocol", async () => {
  const { blackout, exec, read, path } = workspace(CORRIDORS);
  await blackout(['export', 'kattis', 'out']);
  await exec(['g++', '-o', 'checker', 'out/output_validators/checker/checker.cpp']);
  const check = async (input, ...flags) => {
    rmSync(path('one/score.txt'), { force: true });
    const { code } = await exec(['./checker', 'in', 'ans', 'one', ...flags], { input });
    return [code, existsSync(path('one/score.txt')) ? read('one/score.txt') : 'no score'];
  };
  expect([await check(CORRIDORS.ans), await check(CORRIDORS.half), await check('x'), await check('')]).toEqual([
    [42, '20\n'],
    [42, '10\n'],
    [43, 'no score'],
    [43, 'no score'],
  ]);
  expect(await check(CORRIDORS.half, 'points', '2.5')).toEqual([42, '1.25\n']);

  await exec(['g++', '-o', 'validator', 'out/input_validators/validator/validator.cpp']);
  const validate = async (input, ...flags) => (await exec(['./validator', ...flags], { input })).code;
  expect([
    await validate(bundled('s5-01.in'), '30', '5', '10'),
    await validate(SAMPLE, '5', '1', '1'),
    await validate(`${SAMPLE} `),
  ]).toEqual([42, 43, 43]);
});
