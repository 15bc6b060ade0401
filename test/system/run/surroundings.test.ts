import { chmodSync } from 'node:fs';
import { afterEach, describe, expect, vi } from 'vitest';
import { textOf } from '../../../src/run/execute/job.js';
import { requireBubblewrap } from '../../../src/run/execute/bubblewrap.js';
import { openRunner } from '../../../src/run/execute/runner.js';
import { PlainExecutor } from '../../../src/run/execute/plain.js';
import { shellCommand } from '../../../src/run/execute/shell.js';
import { testWith } from '../../support/tools.js';
import { fixture, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const limits = { cpuSeconds: 20, memoryMb: 256, outputBytes: 2 ** 20, scratchBytes: 2 ** 20 };
const shell = (line) => ({ argv: ['/bin/sh', '-c', line] });

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ['with the launcher', false, true],
  ['with the launcher in the sandbox', true, true],
  ['with no launcher', false, false],
  ['with no launcher in the sandbox', true, false],
])('%s', (_, sandboxed, launched) => {
  const it = testWith('linux', 'gcc', ...(sandboxed ? ['sandbox'] : []));

  async function runs(parts, inputs = ['']) {
    const sandbox = sandboxed ? { hidden: [], bubblewrap: requireBubblewrap() } : undefined;
    const job = { limits, readable: [parts.argv[0]], ...parts };
    const use = (execute) => Promise.all(inputs.map((input) => execute(Buffer.from(input))));
    const plain = new PlainExecutor(job, sandbox);
    return launched
      ? openRunner({ languages: [], limits, sandbox }).withExecutor(job, use)
      : use((input) => plain.execute(input));
  }
  const outputs = async (...args) => (await runs(...args)).map(({ stdout }) => textOf(stdout));

  it("a program gets the job's variables and a UTF-8 locale, and none of the user's settings", async () => {
    for (const name of ['LC_ALL', 'LANG', 'PYTHONPATH', 'NODE_OPTIONS', 'JAVA_TOOL_OPTIONS', 'CPATH'])
      vi.stubEnv(name, 'C');
    const line = 'echo "$EXTRA $(printf é | wc -m) <$PYTHONPATH$NODE_OPTIONS$JAVA_TOOL_OPTIONS$CPATH>"';
    expect(await outputs({ ...shell(line), env: { EXTRA: 'extra' } })).toEqual(['extra 1 <>\n']);
  });

  it(`a command ${sandboxed ? 'loses' : 'keeps'} the user's variables`, async () => {
    vi.stubEnv('MINE', 'mine');
    vi.stubEnv('LC_ALL', 'C');
    expect(await outputs(shellCommand('echo $MINE $(printf é | wc -m)'))).toEqual([sandboxed ? '1\n' : 'mine 1\n']);
  });

  it("each test finds the job's files as they were, whatever the last one did to them", async () => {
    const place = workspace({ 'files/table.dat': 'table', 'files/.deep/more': 'more', 'files/big': 'x'.repeat(3e6) });
    chmodSync(place.path('files/table.dat'), 0o444);
    const changes = [
      'printf TABLE 1<>table.dat',
      'echo >>.deep/more',
      'rm table.dat',
      'mv .deep moved',
      'head -c 900000 big >.deep/new',
      'chmod 0 .deep',
      ':',
    ];
    const job = { ...shell('cat table.dat .deep/*; ls -A; sh -e && echo done'), files: place.path('files') };
    expect(await outputs(job, changes)).toEqual(changes.map(() => 'tablemore.deep\nbig\ntable.dat\ndone\n'));
    expect([place.read('files/table.dat'), place.read('files/.deep/more')]).toEqual(['table', 'more']);
  });

  if (launched)
    it('files that were only read are not copied again', async () => {
      const job = { ...shell('cat a; stat -c %z a'), files: workspace({ 'files/a': 'a' }).path('files') };
      expect(new Set(await outputs(job, ['', '', ''])).size).toBe(1);
    });

  if (sandboxed)
    it('/tmp and /dev/shm can be written to, up to a size, and are empty for the next test', async () => {
      const fill = 'for n in a b c; do head -c 400000 /dev/zero >$to/$n && printf $n; done';
      const job = shell(`read to; ls $to/a 2>/dev/null; ${fill}`);
      expect(await outputs(job, ['/tmp', '/tmp', '/dev/shm', '/dev/shm'])).toEqual(['ab', 'ab', 'ab', 'ab']);
    });

  it('a sanitised program runs, and names the line of its fault', async () => {
    const { exec, path } = workspace();
    await exec(['gcc', '-g', '-fsanitize=address,undefined', '-o', 'program', fixture('overruns-an-array.c')]);
    const [sound, faulty] = await runs({ argv: [path('program')] }, ['', '!']);
    expect([sound.exitCode, textOf(sound.stdout)]).toEqual([0, SAMPLE_PLAN]);
    expect(textOf(faulty.stderr)).toMatch(/heap-buffer-overflow.*overruns-an-array\.c:6/s);
  });
});

testWith('python3', 'sandbox')("Python's multiprocessing and temporary files work in the sandbox", async () => {
  const program = `import multiprocessing, tempfile
if __name__ == '__main__':
    with multiprocessing.Pool(2) as pool, multiprocessing.Manager() as manager, tempfile.TemporaryFile():
        print(*manager.list(pool.map(abs, [${SAMPLE_PLAN.trim().split(/\s/)}])))
`;
  const { verdict } = await workspace({ 'a.py': program }).judged(['a.py', '--sandbox', '--time-limit', '20']);
  expect(verdict).toBe('accepted');
});
