import type { Command } from '../command.js';
import { GRADING_FLAGS } from '../flags/flags.js';
import { gradeOnce } from '../grading/grade-once.js';
import { findSubmission } from '../flags/named-submission.js';

export const command: Command = {
  operands: '[submission]',
  summary: 'Score a program, or a folder of outputs, on a test set',
  flags: ['cmd', ...GRADING_FLAGS, 'bail', 'sanitize', 'keep', 'watch'],
  examples: [
    ['', 'Score the program in this folder'],
    ['main.cpp', 'Compile a program and score it out of 100'],
    ['main.cpp --test s1-02', 'Run one test, and explain its result'],
    ['main.cpp --sanitize', 'Find the line that reads or writes outside an array'],
    ['main.py --watch --html report.html', 'Grade at each save, with a page of replays'],
    ['outputs/ --subtask 5', 'Score the files NAME.out of one subtask'],
    ['--cmd "ruby a.rb" --min-score 90', 'Score a command, and fail below 90'],
  ],
  async run([path], flags, terminal) {
    const source = findSubmission(path, flags);
    if (flags.watch) return (await import('../grading/watch.js')).watch(source, flags, terminal);
    return (await gradeOnce(source, flags, terminal)).code;
  },
};
