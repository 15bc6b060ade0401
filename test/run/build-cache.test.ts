import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isOwnEntry } from '../../src/system/cache/cache-entries.js';
import { SWEEP, testWith } from '../support/tools.js';
import { PRINTS_SAMPLE_PLAN, SAMPLE, SAMPLE_PLAN, until, workspace } from '../support/workspace.js';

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
  test('is used, and made again if it is damaged in any way', async () => {
    const { verdict, entries, write, path, read } = cached({ 'ann/a.count': SAMPLE_PLAN });
    const script = `fs.appendFileSync(${JSON.stringify(path('compiles'))}, 'x'); fs.copyFileSync(process.argv[1], process.argv[2])`;
    const count = {
      extensions: ['.count'],
      compile: ['{node}', '-e', script, '{source}', '{binary}'],
      run: ['{node}', '-p', 'fs.readFileSync(process.argv[1], "utf8")', '{binary}'],
    };
    write({
      'languages.json': JSON.stringify({ languages: { count } }),
      'ann.zip': (await import('fflate')).zipSync({ 'a.count': Buffer.from(SAMPLE_PLAN) }),
    });
    const damages = [
      () => undefined,
      (entry) => truncateSync(entry, 100),
      (entry) => writeFileSync(entry, readFileSync(entry, 'latin1').replace('4 3', '0 0'), 'latin1'),
      (entry) => rmSync(entry),
    ];
    const seen = [[await verdict('ann.zip', '--languages', 'languages.json'), read('compiles').length]];
    for (const damage of damages) {
      entries('builds-v2').forEach((entry) => damage(entry));
      seen.push([await verdict('ann.zip', '--languages', 'languages.json'), read('compiles').length]);
    }
    expect(seen).toEqual([1, 1, 2, 3, 4].map((compiles) => ['accepted', compiles]));
  });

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
    ...(SWEEP && {
      'class/debug.cpp': `#define _GLIBCXX_DEBUG\n#include <bits/stdc++.h>\nstatic_assert(sizeof(std::vector<int>) > 24);${body}`,
    }),
    'class/packed.cpp': `#pragma pack(1)\n#include <bits/stdc++.h>\nstatic_assert(sizeof(std::pair<char, int>) == 5);\nint main() { puts("3 1 3 2 2 4 3"); }`,
  });
  const { submissions } = await json(['batch', 'class', '--tests', 'one'], { env });
  expect(submissions.map(({ score }) => score)).toEqual(SWEEP ? [100, 100, 100] : [100, 100]);

  // That the damage is noticed shows that the header was in use.
  const header = `${made()}/bits/stdc++.h.gch`;
  writeFileSync(header, readFileSync(header).fill(0, 2 ** 20));
  write({ 'a.cpp': `#include <bits/stdc++.h>${body}` });
  expect([await verdict('a.cpp'), existsSync(header)]).toEqual(['accepted', false]);
});
