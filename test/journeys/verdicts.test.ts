import { expect } from 'vitest';
import { sharedClass } from '../support/shared-class.js';
import { testWith } from '../support/tools.js';
import { PRINTS_SAMPLE_PLAN, SAMPLE, SAMPLE_PLAN } from '../support/workspace.js';

const enrol = sharedClass('--tests one --no-sandbox --time-limit 2 --memory-limit 32');
const enrolOutputs = sharedClass('--tests one', { 'one/b.in': SAMPLE, 'one/b.ans': SAMPLE_PLAN });

for (const [verdict, row, ...tools] of [
  ['accepted', enrol({ 'a.js': PRINTS_SAMPLE_PLAN })],
  ['partial', enrol({ 'a.js': 'console.log(0)' })],
  ['invalid', enrol({ 'a.js': 'console.log("x")' })],
  ['missing', enrolOutputs({ 'b.out': SAMPLE_PLAN })],
  ['compile-error', enrol({ 'a.js': 'let let' })],
  ['runtime-error', enrol({ 'a.js': 'null.x' })],
  ['time-limit', enrol({ 'a.js': 'for (;;);' })],
  ['output-limit', enrol({ 'a.js': 'process.stdout.write("0".repeat(9 << 20))' })],
  // Memory is measured by the launcher, which a C compiler builds.
  ['memory-limit', enrol({ 'a.js': `Buffer.alloc(200 << 20, 1); ${PRINTS_SAMPLE_PLAN}` }), 'gcc'],
])
  testWith(...tools)(`a real submission gets ${verdict}`, async () =>
    expect((await row()).tests[0].verdict).toBe(verdict),
  );
