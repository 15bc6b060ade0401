/** GitHub's runner drops a step's whole summary if it is larger. */
const MAX_SUMMARY_BYTES = 2 ** 20;

/** How many bytes to add to a step's summary at most: half of what is free, so that later commands have room too. */
export function summaryBytesAvailable(usedBytes: number): number {
  return Math.floor((MAX_SUMMARY_BYTES - usedBytes) / 2);
}

/** Keeps the runner from taking users' text for a workflow command. The escapes are valid in JSON strings too. */
export function escapeWorkflowCommands(text: string): string {
  return text.replaceAll('##[', '#\\u0023[').replace(/^(\s*)::/gm, '$1\\u003a:');
}
