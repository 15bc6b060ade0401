import { EXIT } from './exit-codes.js';
import { runCommandLine } from './command-line.js';

// If the process ever ends before the command returns, its exit code must not read as a pass.
process.exitCode = EXIT.judgeAtFault;
// Node 20 can hang for ever at a natural exit after heavy work, so the process exits explicitly.
void runCommandLine(process.argv.slice(2), process).then((code) => process.exit(code));
