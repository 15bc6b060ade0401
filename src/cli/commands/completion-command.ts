import yargs from 'yargs';
import { BlackoutError } from '../../problem/error.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';

export const command: Command = {
  operands: '[shell]',
  summary: 'Print a script for tab completion in bash or zsh',
  flags: [],
  examples: [['bash >> ~/.bashrc', 'Complete commands, flags and test names in each new shell']],
  async run([shell], _, terminal) {
    if (shell !== undefined && shell !== 'bash' && shell !== 'zsh')
      throw new BlackoutError(`there is no completion for "${shell}"; choose bash or zsh`);
    // yargs chooses the script by the SHELL variable.
    if (shell) process.env.SHELL = shell;
    const writer = yargs([]).scriptName('blackout').completion();
    await writer.parse(['completion'], {}, (__, ___, script) => terminal.print([script]));
    return EXIT.judged;
  },
};
