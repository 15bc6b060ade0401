import { displayName, STDIN } from '../../system/read.js';
import { cacheSolution } from '../../jury/reference-cache.js';
import { proveObserved } from '../../jury/reference.js';
import { SCHEMA_VERSION } from '../../results/reports.js';
import { readPark } from '../../jury/test-files.js';
import { BlackoutError } from '../../problem/error.js';
import { formatPlan } from '../../problem/park.js';
import { countRexes } from '../../problem/text.js';
import { solve } from '../../solve/solve.js';
import { EXIT, type Command } from '../command.js';
import { PROOF_FLAGS } from '../flags.js';
import { optionsOf } from '../options.js';

export const command: Command = {
  operands: '[input]',
  summary: 'Print the reference plan for a park',
  flags: ['effort', ...PROOF_FLAGS, 'json'],
  examples: [
    ['park.in > park.ans', 'Save the best plan that the solvers find'],
    ['park.in --prove --json', 'Also prove that no plan captures more'],
  ],
  async run([input], flags, terminal) {
    if (input === undefined && process.stdin.isTTY)
      throw new BlackoutError('solve needs a park: name a file, or pipe one in');
    const { effort = 1 } = flags;
    const options = optionsOf(flags, terminal.observer(false));
    const park = readPark(input ?? STDIN);
    let solution = solve(park, { effort });
    if (flags.prove && !solution.optimal) {
      solution = await proveObserved(park, displayName(input ?? STDIN), solution, {
        ...options,
        signal: terminal.catchInterrupts(),
      });
    }
    // Only a proven plan may stand in for the default one: scores must not depend on what was solved here before.
    if (solution.optimal) cacheSolution(park, solution);

    const { captured, upperBound, optimal, drops } = solution;
    if (flags.json) terminal.printJson({ schemaVersion: SCHEMA_VERSION, captured, upperBound, optimal, drops });
    else {
      terminal.print([formatPlan(drops).trimEnd()]);
      const standing = optimal ? 'optimal, proven' : `not proven optimal; no plan captures more than ${upperBound}`;
      terminal.notice(`captures ${captured} of ${countRexes(park.rexes.length)}: ${standing}`);
    }
    return terminal.interrupted ? EXIT.interrupted : EXIT.judged;
  },
};
