import { expect, test } from 'vitest';
import { bundled, SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';
import { dataOf, MARKUP } from '../../support/page-support.js';

const LATE = '4\n1 3\n0 0\n2 2\n4 3\n';
const place = workspace({
  ...setOf('one', ['s4-02']),
  [`class/${MARKUP}/a.out`]: '2\n1 3\n</script><b>x\n',
  [`class/${MARKUP}/s4-02.out`]: '0',
  'class/late/a.out': LATE,
  'class/late/s4-02.out': bundled('s4-02.ans'),
});
const BATCH = ['batch', 'class', '--tests', 'one'];
const written = new Map();

async function pageOf(args) {
  if (!written.has(`${args}`)) {
    await place.blackout([...args, '--html', 'page.html']);
    written.set(`${args}`, place.read('page.html'));
  }
  return written.get(`${args}`);
}

test('with --hide-reference a page does not contain the reference plans', async () => {
  const references = async (...flags) => dataOf(await pageOf([...BATCH, ...flags])).tests.map((one) => one.reference);
  expect(await references()).toContain(SAMPLE_PLAN);
  expect(await references('--hide-reference')).toEqual([null, null]);
});
