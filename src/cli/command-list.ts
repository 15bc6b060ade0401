import type { Command } from './command.js';

/** Each command's code is loaded only when it is used. */
export const COMMANDS: ReadonlyMap<string, () => Promise<{ command: Command }>> = new Map(
  Object.entries({
    init: () => import('./commands/init-command.js'),
    check: () => import('./commands/check-command.js'),
    grade: () => import('./commands/grade-command.js'),
    batch: () => import('./commands/batch-command.js'),
    replay: () => import('./commands/replay-command.js'),
    stress: () => import('./commands/stress-command.js'),
    solve: () => import('./commands/solve-command.js'),
    generate: () => import('./commands/generate-command.js'),
    verify: () => import('./commands/verify-command.js'),
    merge: () => import('./commands/merge-command.js'),
    export: () => import('./commands/export-command.js'),
    completion: () => import('./commands/completion-command.js'),
  }),
);
