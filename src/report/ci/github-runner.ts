/** GitHub's runner drops a step's whole summary if it is larger. */
const MAX_SUMMARY_BYTES = 2 ** 20;

/** Returns how much may be added to a step's summary: half of the free space, so that later commands have room too. */
export function summaryBytesAvailable(usedBytes: number): number {
  return Math.floor((MAX_SUMMARY_BYTES - usedBytes) / 2);
}

/** Keeps the runner from taking users' text for a workflow command. The escapes are valid in JSON strings too. */
export function escapeWorkflowCommands(text: string): string {
  return text.replaceAll('##[', '#\\u0023[').replace(/^(\s*)::/gm, '$1\\u003a:');
}
