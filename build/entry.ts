// dist/blackout.js, which starts the bundle of a command; and the bytecode that spares it the compiling.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Those that are run again and again. Bytecode is thrice the size of its bundle. */
const PRECOMPILED = ['check', 'grade', 'batch'];
/** Bytecode suits only the Node that made it. Any other finds no file of its name, and compiles as usual. */
const bytecodeFor = (bundle: string): string => `${bundle}.${process.version}-${process.platform}-${process.arch}.bin`;
const asFunction = (source: string): string => `(function (require, __filename) {${source}\n})`;

const entry = (commands: readonly string[], help: string): string => `#!/usr/bin/env node
const { existsSync, readFileSync } = require('node:fs');
const words = process.argv.slice(2);
const isCommand = ${JSON.stringify(commands)}.includes(words[0]) && !words.includes('--help') && !words.includes('-h');
const filename = __dirname + '/cli/' + (isCommand ? words[0] : '${help}') + '.cjs';
const bytecode = (${bytecodeFor})(filename);
try {
  if (existsSync(bytecode)) {
    const source = (${asFunction})(readFileSync(filename, 'utf8'));
    require('node:vm').runInThisContext(source, { filename, cachedData: readFileSync(bytecode) })(require, filename);
  } else require(filename);
} catch (error) {
  // Node's own exit code, 1, would blame the submission.
  console.error('blackout: error: the judge could not start: ' + error.message);
  process.exit(2);
}
`;

function writeBytecode(bundle: string): void {
  // V8 would leave each function until its first call. It takes bytecode only under the flags that it was saved with.
  setFlagsFromString('--no-lazy');
  const script = new Script(asFunction(readFileSync(bundle, 'utf8')), { filename: bundle });
  setFlagsFromString('--lazy');
  writeFileSync(bytecodeFor(bundle), script.createCachedData());
}

/** Call it once the bundles are written. `help` is the one that has every command. */
export function writeEntry(commands: readonly string[], help: string): void {
  for (const name of PRECOMPILED) writeBytecode(`dist/cli/${name}.cjs`);
  writeFileSync('dist/blackout.js', entry(commands, help), { mode: 0o755 });
}
