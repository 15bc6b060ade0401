import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { program } from '../../support/fake-programs.js';
import { bundled, SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';

const text = (...path) => readFileSync(packagePath(...path), 'utf8');
const closed = (_, value) => (value?.properties ? { ...value, additionalProperties: false } : value);
const schema = JSON.parse(text('judge', 'report.schema.json'), closed);

test("every command's JSON fits the schema, and has no field that the schema lacks", async () => {
  const ajv = new Ajv().addSchema(schema, 'report');
  const { json, write } = workspace({
    ...setOf('set', ['s1-01', 's1-02', 's3-02']),
    'late.out': '4\n1 3\n0 0\n2 2\n3 3\n',
    'empty.js': program('0'),
    'half/s1-01.out': bundled('s1-01.ans'),
    'class/Ann_1_assignsubmission_file/a.out': SAMPLE_PLAN,
    'class/Bob_2_assignsubmission_file/main.js': program(SAMPLE_PLAN),
    'class/Cat_3_assignsubmission_file/main.js': program(SAMPLE_PLAN),
    'class/Dan_4_assignsubmission_file/notes.pdf': '',
  });
  for (const [line, saveAs = 'last.json'] of [
    ['check one/a.in late.out'],
    ['check one/a.in empty.js'],
    ['grade empty.js --tests set --shard 1/1', 'shard.json'],
    ['merge shard.json', 'base.json'],
    ['grade half --tests set --baseline base.json'],
    ['batch class --tests one --no-sandbox --shard 1/1', 'class.json'],
    ['batch class/Ann* --tests one --baseline class.json'],
    ['solve one/a.in'],
    ['verify set'],
    ['stress empty.js --subtask 1'],
  ]) {
    const args = line.split(' ');
    const report = await json(args);
    write({ [saveAs]: JSON.stringify(report) });
    ajv.validate(`report#/definitions/${args[0] === 'merge' ? 'grade' : args[0]}`, report);
    expect(ajv.errors, line).toBeNull();
  }
});

test('the schema lists the codes that the source has', () => {
  const declared = text('src', 'problem', 'fault.ts').match(/(?<=')[a-z-]+(?=')/g);
  expect(schema.definitions.code.examples.toSorted()).toEqual(declared.toSorted());
});

test('the manual names every field and code of the schema', () => {
  const names = new Set();
  JSON.stringify(schema, (_, value) => {
    for (const name of [...Object.keys(value?.properties ?? {}), ...(value?.examples ?? [])]) names.add(name);
    return value;
  });
  const manual = text('docs', 'reports.md') + text('docs', 'commands.md');
  expect([...names].filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
