import { expect } from 'vitest';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const GRADE = ['grade', 'mine', '--tests', 'one'];
const mine = (files) => workspace({ 'mine/a.out': SAMPLE_PLAN, ...files });
const shell = ({ exec }, script) => exec(['sh', '-c', script, 'sh', process.execPath, BLACKOUT, ...GRADE]);

testWith('linux')('reports to a stream follow what is in it, in order', async () => {
  const place = mine({ log: 'before\n', other: 'before\n' });
  await shell(place, '{ "$@" --csv /dev/stdout --junit log --markdown /dev/stderr; echo after; } >>log 2>&1');
  expect(place.read('log')).toMatch(/^before\nmine\n.*Total.*submission,test.*<\/testsuites>\n## mine.*\nafter\n$/s);
  await shell(place, '"$@" --markdown /dev/fd/3 3>>other');
  expect(place.read('other')).toMatch(/^before\n## mine/);
});

testWith('linux')('a report goes into a pipe', async () => {
  const { stdout } = await shell(mine(), '"$@" --csv /dev/stdout --markdown /dev/fd/3 3>&1 | cat');
  expect(stdout).toMatch(/Total.*submission,test.*## mine/s);
});

testWith('linux')('a descriptor that was not handed over is refused before the work', async () => {
  for (const descriptor of [3, 5, 99]) {
    const { code, stdout, stderr } = await mine().start([...GRADE, '--csv', `/dev/fd/${descriptor}`]).ended;
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining('not open for writing')]);
  }
});

testWith('linux')('a stdout that fails loses no report', async () => {
  const place = mine();
  expect((await shell(place, '"$@" --csv r.csv --markdown r.md >/dev/full')).code).toBe(2);
  expect([place.read('r.csv'), place.read('r.md')]).toEqual([
    expect.stringContaining('accepted'),
    expect.stringContaining('accepted'),
  ]);
});
