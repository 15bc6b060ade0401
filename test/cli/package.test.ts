import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/system/package.js';
import { SWEEP, testWith } from '../support/tools.js';
import { BLACKOUT, PRINTS_SAMPLE_PLAN, workspace } from '../support/workspace.js';

const read = (...parts) => readFileSync(packagePath(...parts), 'utf8');
const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map((match) => match[1]);

/** A project with only the published files and the runtime dependencies. */
function installed(files) {
  const place = workspace({ 'package.json': '{ "type": "module" }', ...files });
  const { files: published, dependencies } = JSON.parse(read('package.json'));
  for (const name of ['package.json', ...published])
    cpSync(packagePath(name), place.path(`node_modules/blackout-judge/${name}`), { recursive: true });
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(place.path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(packagePath('node_modules', name), place.path(`node_modules/${name}`));
  }
  return place;
}

describe('the installed package', () => {
  test('grades a TypeScript program, and a bundled solution', async () => {
    const { exec } = installed({ 'main.ts': PRINTS_SAMPLE_PLAN });
    for (const program of ['main.ts', 'node_modules/blackout-judge/solutions/greedy.ts']) {
      expect(
        (
          await exec([
            process.execPath,
            'node_modules/blackout-judge/dist/blackout.js',
            'grade',
            program,
            '--tests',
            'one',
          ])
        ).stdout,
      ).toContain('100 / 100');
    }
  });

  test("runs and type-checks the manual's library example", async () => {
    const [example] = blocksOf(read('docs', 'library.md'), 'ts');
    const { exec } = installed({ 'example.ts': example, 'example.js': example, 'main.ts': 'console.log(0)' });
    expect(await exec([process.execPath, 'example.js'])).toMatchObject({ code: 0, stdout: 'accepted 100\n0 20\n' });
    const compiler = [process.execPath, packagePath('node_modules', 'typescript', 'bin', 'tsc')];
    expect(
      await exec([...compiler, '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', 'example.ts']),
    ).toMatchObject({ code: 0, stdout: '' });
  });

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

testWith(
  'g++',
  'python3',
  'javac',
  'sandbox',
)("the README's commands work", async () => {
  const { exec, path } = workspace();
  for (const folder of ['solutions', 'testdata']) symlinkSync(packagePath(folder), path(folder));
  const lines = blocksOf(read('README.md'), 'sh')
    .flatMap((block) => block.split('\n'))
    .filter((line) => /^(npx )?blackout /.test(line));
  expect(lines.length).toBeGreaterThan(5);
  for (const line of lines) {
    // Outside a sweep, one park stands for the set, unless the score matters.
    const narrowed =
      SWEEP || line.includes('baseline') ? line : line.replace(/blackout (grade|batch)/, '$& --test s3-01');
    const command = narrowed.replace(/.*?blackout/, '"$0" "$1"');
    const { code, stderr } = await exec(['/bin/sh', '-c', command, process.execPath, BLACKOUT]);
    expect(code, `${line}\n${stderr}`).toBe(0);
  }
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
