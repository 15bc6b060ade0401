import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';

const read = (...parts) => readFileSync(packagePath(...parts), 'utf8');

describe('the installed package', () => {
  test('exports what it has promised, and no more', async () => {
    expect(Object.keys(await import(packagePath('dist', 'index.js'))).toSorted()).toEqual([
      'BlackoutError',
      'batch',
      'check',
      'formatPark',
      'formatPlan',
      'generatePark',
      'grade',
      'judge',
      'parsePark',
      'parsePlan',
      'solve',
    ]);
  });
});

test('every link in the manual leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(packagePath('docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(packagePath(target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test('the licence of each bundled package is shipped, and only what is not bundled is a dependency', () => {
  const licences = read('dist', 'THIRD-PARTY-LICENSES.md');
  for (const name of ['chalk', 'yargs', 'fast-glob', 'yauzl', 'string-width'])
    expect(licences).toContain(`## ${name} `);
  expect(
    Object.keys(JSON.parse(read('package.json')).dependencies).filter((name) => licences.includes(`## ${name} `)),
  ).toEqual([]);
});
