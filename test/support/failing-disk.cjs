// Makes one file operation fail. Loaded with --require, it fails the FAIL_AT-th with FAIL_CODE; with FAIL_AT at 0, it
// lists them all in operations.json.
const fs = require('node:fs');

const NAMES =
  'access appendFile chmod close copyFile cp fchmod fstat fsync link lstat mkdir mkdtemp open read readdir readFile readlink realpath rename rm stat symlink unlink utimes write writeFile';

/** The named functions on the stack, innermost first. */
function callers() {
  const frames = new Error().stack
    .split('\n')
    .filter((frame) => frame.includes('.cjs:') && !frame.includes(__filename));
  return frames.flatMap((frame) => /at (.+?) \(/.exec(frame)?.[1] ?? []);
}

/** Gives the operations so far, each as its name and, if `failAt` is 0, its callers; and a way to mend the disk. */
function breakDisk(failAt, code) {
  const operations = [];
  const originals = {};
  let depth = 0;
  const wrap = (name, fail) => {
    const real = (originals[name] = fs[name]);
    fs[name] = Object.assign((...args) => {
      // One operation may be built on others, and Node finds the judge's first file through them, before any of it runs.
      const counts = depth === 0 && ![1, 2, process.argv[1]].includes(args[0]);
      if (counts && operations.push([name, ...(failAt === 0 ? callers() : [])]) === failAt)
        return fail(Object.assign(new Error(`${code}: injected, ${name}`), { code, syscall: name }), args);
      depth++;
      try {
        return real(...args);
      } finally {
        depth--;
      }
    }, real);
  };
  for (const name of NAMES.split(' ')) {
    wrap(`${name}Sync`, (fault) => {
      throw fault;
    });
    wrap(name, (fault, args) => process.nextTick(args.at(-1), fault));
  }
  return { operations, mend: () => Object.assign(fs, originals) };
}

module.exports = { breakDisk };

if (process.env.FAIL_AT !== undefined) {
  const failAt = Number(process.env.FAIL_AT);
  const { operations } = breakDisk(failAt, process.env.FAIL_CODE);
  if (failAt === 0) {
    Error.stackTraceLimit = 30;
    process.on('exit', () => fs.writeFileSync('operations.json', JSON.stringify(operations)));
  }
}
