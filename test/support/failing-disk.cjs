// Loaded into the judge with --require. Its FAIL_AT-th file operation fails with FAIL_CODE; with FAIL_AT at 0, it
// lists them in operations.json, each as its name and then its callers.
const fs = require('node:fs');

const NAMES =
  'access appendFile chmod close copyFile cp fchmod fstat fsync link lstat mkdir mkdtemp open read readdir readFile readlink realpath rename rm stat symlink unlink utimes write writeFile';
const failAt = Number(process.env.FAIL_AT);
let count = 0;
let depth = 0;
const operations = [];

/** The judge's named functions on the stack, innermost first. */
function callers() {
  const frames = new Error().stack
    .split('\n')
    .filter((frame) => frame.includes('.cjs:') && !frame.includes(__filename));
  return frames.flatMap((frame) => /at (.+?) \(/.exec(frame)?.[1] ?? []);
}

function nextFault(name, target) {
  // One operation may be built on others, and Node finds the judge's first file through them, before any of it runs.
  if (depth > 0 || [1, 2].includes(target) || target === process.argv[1]) return undefined;
  if (failAt === 0) operations.push([name, ...callers()]);
  if (++count !== failAt) return undefined;
  const code = process.env.FAIL_CODE;
  process.stderr.write(`injected: ${name} ${target}\n`);
  return Object.assign(new Error(`${code}: injected, ${name}`), { code, syscall: name });
}

function wrap(name, fail) {
  const real = fs[name];
  fs[name] = Object.assign((...args) => {
    const fault = nextFault(name, args[0]);
    if (fault) return fail(fault, args);
    depth++;
    try {
      return real(...args);
    } finally {
      depth--;
    }
  }, real);
}

for (const name of NAMES.split(' ')) {
  wrap(`${name}Sync`, (fault) => {
    throw fault;
  });
  wrap(name, (fault, args) => process.nextTick(args.at(-1), fault));
}
if (failAt === 0) {
  Error.stackTraceLimit = 30;
  process.on('exit', () => fs.writeFileSync('operations.json', JSON.stringify(operations)));
}
