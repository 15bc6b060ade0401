import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPark, formatPlan, judge, solve } from '../../src/index.js';
import { packagePath } from '../../src/system/package.js';
import { QUIET_FORMS, WARNED_FORMS } from '../support/forms.js';
import { games, SEEDED } from '../support/naive.js';
import { testWith } from '../support/tools.js';
import { bundled, SAMPLE, setOf, workspace } from '../support/workspace.js';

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

withCompiler('the C++ checker gives the same verdicts and counts as the judge', async () => {
  const { exec, write, path } = workspace();
  await exec(['g++', '-O1', '-o', 'checker', packagePath('judge', 'checker.cpp')]);
  const forms = fc.constantFrom((text) => text, ...Object.values({ ...QUIET_FORMS, ...WARNED_FORMS }));
  const damage = fc.option(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...JUNK)), { freq: 2 });
  const verdicts = new Set();
  const agrees = ({ park, plan }, save, edit) => {
    let output = Buffer.from(save(formatPlan(plan)));
    if (edit) {
      const at = edit[0] % (output.length + 1);
      output = Buffer.concat([output.subarray(0, at), Buffer.from(edit[2], 'latin1'), output.subarray(at + edit[1])]);
    }
    const reference = solve(park, { effort: 0.01 });
    write({ in: save(formatPark(park)), out: output, ans: formatPlan(reference.drops) });
    const { status, stderr } = spawnSync(path('checker'), ['in', 'out', 'ans'].map(path), {
      encoding: 'utf8',
      timeout: 60_000,
    });
    const { verdict, captured, best } = judge(park, output, reference.captured);
    verdicts.add(verdict);
    expect({ 0: 'accepted', 7: 'partial', 1: 'invalid', 2: 'invalid' }[status]).toBe(verdict);
    if (verdict !== 'invalid') expect(stderr).toContain(`captured ${captured}, the reference ${best}\n`);
  };
  fc.assert(fc.property(games, forms, damage, agrees), { ...SEEDED, numRuns: 1000 });
  expect(verdicts.size).toBe(3);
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
    [said(0, '', /^ok /), said(7, '', /^partial 1\/2$/m), said(1, '', /^wrong answer /), said(1, '', /^wrong answer /)],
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

withCompiler("the Kattis package's validators speak that protocol", async () => {
  const { blackout, exec, read, path } = workspace(CORRIDORS);
  await blackout(['export', 'kattis', 'out']);
  await exec(['g++', '-o', 'checker', 'out/output_validators/checker/checker.cpp']);
  const check = async (input) => {
    rmSync(path('one/score.txt'), { force: true });
    return [
      (await exec(['./checker', 'in', 'ans', 'one'], { input })).code,
      existsSync(path('one/score.txt')) && read('one/score.txt'),
    ];
  };
  expect([await check(CORRIDORS.ans), await check(CORRIDORS.half), await check('x')]).toEqual([
    [42, '20\n'],
    [42, '10\n'],
    [43, false],
  ]);

  await exec(['g++', '-o', 'validator', 'out/input_validators/validator/validator.cpp']);
  const validate = async (input, ...flags) => (await exec(['./validator', ...flags], { input })).code;
  expect([
    await validate(bundled('s5-01.in'), '30', '5', '10'),
    await validate(SAMPLE, '5', '1', '1'),
    await validate(`${SAMPLE} `),
  ]).toEqual([42, 43, 43]);
});

test('--tests sets the tests and their weights, and nothing is replaced unasked', async () => {
  const { blackout, read, path } = workspace(setOf('set', ['s1-01', 's1-02', 's2-01']));
  for (const format of ['dmoj', 'cms', 'kattis']) await blackout(['export', format, format, '--tests', 'set']);
  expect(read('dmoj/init.yml').match(/points: \d+/g)).toEqual(['points: 10', 'points: 10', 'points: 20']);
  expect(read('cms/README.md')).toContain('GroupMin, with the parameters `[[10,1],[10,1],[20,1]]`');
  expect(readdirSync(path('kattis/data/secret'))).toEqual(['subtask1', 'subtask2', 'testdata.yaml']);
  expect(read('kattis/data/testdata.yaml')).toContain('range: 0 40');
  expect(await blackout(['export', 'cms', 'dmoj'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already exists'),
  });
});
