export const EXIT = {
  judged: 0,
  submissionAtFault: 1,
  judgeAtFault: 2,
  /** What shells report for a process ended by Ctrl-C. */
  interrupted: 130,
} as const;
