import { expect, test } from 'vitest';
import { blackboard } from '../../../src/intake/class/sites/blackboard.js';
import { brightspace } from '../../../src/intake/class/sites/brightspace.js';
import { canvas } from '../../../src/intake/class/sites/canvas.js';
import { TestNames } from '../../../src/intake/submission/outputs.js';

const UUID = '3f2c9a1e-7b44-4c1d-9e0a-5d6f8a2b1c3e';

test.each([
  ['attempt', ['Task_1_a_lee', 'Task_1_bng'], ['a_lee', 'bng']],
  ['poging', ['Taak_alee', 'Taak_bng'], ['alee', 'bng']],
  ['Tentative', ['Task_alee', 'Task_along'], ['alee', 'along']],
  ['tentative', ['One_alee', 'Two_b_ng'], ['alee', 'ng']],
])("Blackboard's users are found before _%s_", (word, owners, ids) => {
  const listing = owners.map((owner) => ({ name: `${owner}_${word}_2026-03-02-10-15-00_main.py`, head: () => '' }));
  expect(blackboard.read(listing).parsedNames.map((part) => part?.id)).toEqual(ids);
});

test("Canvas's renaming is undone, unless two files would then meet", () => {
  const files = [`main-${UUID}.py`, 'help-7.py', `t-1-${UUID}.out`, 't-2.out', 'a.h', `a-${UUID}.h`];
  const restored = ['main.py', 'help.py', 't-1.out', 't-2.out', 'a.h', `a-${UUID}.h`];
  expect(canvas.restoreNames(files, new TestNames(['t-1', 't-2']))).toEqual(restored);
});

test.each([
  ['team_1_4567_8901_main.py', 'team_1', '4567', 'main.py'],
  ['leeann_4567_8901_1_2_main.py', 'leeann', '4567', '1_2_main.py'],
])('Canvas names %s as the work of %s', (name, label, id, file) =>
  expect(canvas.read([{ name, head: () => '' }]).parsedNames).toMatchObject([{ label, id, file }]),
);

test("a number that starts with 0 is no id of Canvas's", () => {
  const listing = ['blackout_2026_03_ann.py', 'cat_012_13_main.py'].map((name) => ({ name, head: () => '' }));
  expect(canvas.read(listing).parsedNames.filter(Boolean)).toEqual([]);
});

test.each([
  ['mardi 28 avril 2026 9 h 05', Date.UTC(2026, 3, 28, 9, 5)],
  ['mardi 3 mars 2026 21 h 05', Date.UTC(2026, 2, 3, 21, 5)],
  ['Mar 2, 2026 905 PM (1)', Date.UTC(2026, 2, 2, 21, 5)],
  ['Mar 2, 2026 1205 a.m.', Date.UTC(2026, 2, 2, 0, 5)],
  ['Mar 2, 2026', Date.UTC(2026, 2, 2)],
  ['Mar 2, 2026 9 PM', NaN],
])("Brightspace's date %s is read rightly, or not at all", (date, order) => {
  const [part] = brightspace.read([{ name: `5-9 - Eve - ${date}` }]).parsedNames;
  expect(part.attempt.order).toBe(order);
});
