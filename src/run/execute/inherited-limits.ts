import { cpuCutoffSeconds, type Limits } from './job.js';

/** A compiler gets this much CPU time, so the shell must allow at least as much. */
const MIN_CPU_SECONDS = 30;
/** This is well above a job's own limit, as `ulimit -u` counts a runtime's threads as processes. */
const MIN_PROCESSES = 512;

/**
 * The limits of the user's shell that are below ours, each as the command that sets it, such as `ulimit -s 8192`.
 * The launcher raises a soft limit by itself, so only hard ones count. `listing` is the text of /proc/self/limits.
 */
export function findLowLimits(limits: Limits, listing: string): string[] {
  const wanted: [name: string, flag: string, min: number, unit: number][] = [
    ['stack size', '-s', limits.memoryMb * 2 ** 20, 1024],
    // Runtimes reserve far more than they touch, so any limit on these two can stop them.
    ['address space', '-v', Infinity, 1024],
    ['data size', '-d', Infinity, 1024],
    ['file size', '-f', limits.scratchBytes, 1024],
    ['cpu time', '-t', Math.max(cpuCutoffSeconds(limits), MIN_CPU_SECONDS), 1],
    ['processes', '-u', MIN_PROCESSES, 1],
  ];
  return wanted.flatMap(([name, flag, min, unit]) => {
    const hard = Number(new RegExp(`^Max ${name} +\\S+ +(\\d+)`, 'm').exec(listing)?.[1] ?? Infinity);
    return hard < min ? [`ulimit ${flag} ${Math.floor(hard / unit)}`] : [];
  });
}
