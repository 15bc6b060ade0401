import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, PRINTS_SAMPLE_PLAN, workspace } from '../../support/workspace.js';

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
    const command = line.replace(/.*?blackout/, '"$0" "$1"');
    const { code, stderr } = await exec(['/bin/sh', '-c', command, process.execPath, BLACKOUT]);
    expect(code, `${line}\n${stderr}`).toBe(0);
  }
});
