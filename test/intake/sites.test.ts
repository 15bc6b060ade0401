import { expect, test } from 'vitest';
import { blackboard } from '../../src/intake/class/sites/blackboard.js';
import { canvas } from '../../src/intake/class/sites/canvas.js';
import { TestNames } from '../../src/intake/submission/outputs.js';

const UUID = '3f2c9a1e-7b44-4c1d-9e0a-5d6f8a2b1c3e';

test.each([
  ['attempt', ['Task_1_a_lee', 'Task_1_bng'], ['a_lee', 'bng']],
  ['Tentative', ['Task_alee', 'Task_along'], ['alee', 'along']],
  ['tentative', ['One_alee', 'Two_b_ng'], ['alee', 'ng']],
])("Blackboard's users are found before _%s_", (word, owners, ids) => {
  const listing = owners.map((owner) => ({ name: `${owner}_${word}_2026-03-02-10-15-00_main.py`, head: () => '' }));
  expect(blackboard.read(listing).parts.map((part) => part?.id)).toEqual(ids);
});

test("Canvas's renaming is undone, unless two files would then meet", () => {
  const files = [`main-${UUID}.py`, 'help-7.py', `t-1-${UUID}.out`, 't-2.out', 'a.h', `a-${UUID}.h`];
  const restored = ['main.py', 'help.py', 't-1.out', 't-2.out', 'a.h', `a-${UUID}.h`];
  expect(canvas.restoreNames(files, new TestNames(['t-1', 't-2']))).toEqual(restored);
});
