import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isOwnEntry } from '../../../src/system/cache/cache-entries.js';
import { testWith } from '../../support/tools.js';
import { PRINTS_SAMPLE_PLAN, SAMPLE, SAMPLE_PLAN, until, workspace } from '../../support/workspace.js';

/** A workspace with a cache of its own. */
function cached(files) {
  const place = workspace(files);
  const env = { BLACKOUT_CACHE_DIR: place.path('cache'), BLACKOUT_CACHE_MB: '', CI: '' };
  return {
    ...place,
    env,
    verdict: async (...args) => (await place.judged([...args, '--time-limit', '20'], { env })).verdict,
    entries: (part) => readdirSync(place.path(`cache/${part}`)).map((name) => place.path(`cache/${part}/${name}`)),
  };
}

describe('a cached build', () => {
  test('may vanish during a run', async () => {
    const { start, write, path, env } = cached({ 'one/b.in': SAMPLE, 'one/b.ans': SAMPLE_PLAN });
    const [started, removed] = ['started', 'removed'].map((name) => JSON.stringify(path(name)));
    write({
      'a.js': `const fs = require('fs'); fs.writeFileSync(${started}, ''); const go = () => { if (!fs.existsSync(${removed})) return setTimeout(go, 10); ${PRINTS_SAMPLE_PLAN} }; go();`,
    });
    const run = start(['grade', 'a.js', '--tests', 'one', '--jobs', '1', '--time-limit', '20', '--json'], { env });
    await until(() => existsSync(path('started')));
    rmSync(path('cache'), { recursive: true });
    write({ removed: '' });
    expect(JSON.parse((await run.ended).stdout).score).toBe(100);
  });

  test('can be shared by judges that start at once', async () => {
    const { verdict } = cached({ 'a.ts': PRINTS_SAMPLE_PLAN });
    expect(await Promise.all([1, 2, 3].map(() => verdict('a.ts')))).toEqual(['accepted', 'accepted', 'accepted']);
  });
});

testWith('g++', 'sandbox')('a precompiled header is made after the first run, and changes no verdict', async () => {
  const body = `\nint main() { std::cout << ${JSON.stringify(SAMPLE_PLAN)}; }`;
  const { verdict, entries, write, path, json, env } = cached({ 'a.cpp': `// mine\n#include <bits/stdc++.h>${body}` });
  expect(await verdict('a.cpp')).toBe('accepted');
  const made = () =>
    existsSync(path('cache/headers-v1')) && entries('headers-v1').find((folder) => !/blackout-\w+$/.test(folder));
  await until(made, 240);
  expect(isOwnEntry('headers-v1', made())).toBe(true);

  write({
    'class/twice.cpp': `#include <bits/stdc++.h>\n#include <bits/stdc++.h>${body}`,
    // Each of these two changes what the header means.
    'class/debug.cpp': `#define _GLIBCXX_DEBUG\n#include <bits/stdc++.h>\nstatic_assert(sizeof(std::vector<int>) > 24);${body}`,
    'class/packed.cpp': `#pragma pack(1)\n#include <bits/stdc++.h>\nstatic_assert(sizeof(std::pair<char, int>) == 5);\nint main() { puts("3 1 3 2 2 4 3"); }`,
  });
  const { submissions } = await json(['batch', 'class', '--tests', 'one'], { env });
  expect(submissions.map(({ score }) => score)).toEqual([100, 100, 100]);

  // That the damage is noticed shows that the header was in use.
  const header = `${made()}/bits/stdc++.h.gch`;
  writeFileSync(header, readFileSync(header).fill(0, 2 ** 20));
  write({ 'a.cpp': `#include <bits/stdc++.h>${body}` });
  expect([await verdict('a.cpp'), existsSync(header)]).toEqual(['accepted', false]);
});
