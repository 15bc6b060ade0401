import { EXIT } from './exit-codes.js';
import { runCommandLine } from './command-line.js';

// Should the work ever stop without an answer, that must not read as a pass.
process.exitCode = EXIT.notTheSubmission;
// Node 20 can hang for ever at a natural exit after heavy work, so the end is explicit.
void runCommandLine(process.argv.slice(2), process).then((code) => process.exit(code));
