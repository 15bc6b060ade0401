import { join } from 'node:path';
import { runTool, type ChildProcess } from './processes.js';

const TOOL_TIMEOUT_MS = 20_000;
const POWERSHELL_LISTING =
  "Get-CimInstance Win32_Process | % { '{0:yyyyMMddHHmmss.ffffff} {1} {2}' -f $_.CreationDate, $_.ParentProcessId, $_.ProcessId }";

/** Commands that list every process. Newer versions of Windows have no wmic, and Wine's wmic gives no dates. */
const LISTING_COMMANDS: readonly (readonly string[])[] = [
  ['wbem/wmic.exe', 'process', 'get', 'CreationDate,ParentProcessId,ProcessId'],
  ['WindowsPowerShell/v1.0/powershell.exe', '-NoProfile', '-Command', POWERSHELL_LISTING],
  ['wbem/wmic.exe', 'process', 'get', 'ParentProcessId,ProcessId'],
];

/** Runs a Windows tool by its full path, as PATH may lack it, and a submission may have a file of that name. */
function runSystemTool([tool, ...args]: readonly string[]): ReturnType<typeof runTool> {
  const path = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', tool);
  return runTool([path, ...args], { env: process.env, timeoutMs: TOOL_TIMEOUT_MS });
}

/** Returns `root` and its descendants. Each line of `listing` has an optional date, a parent's id and a process id. */
export function findProcessTree(listing: string, root: number): number[] {
  const rows = [...listing.replaceAll('\0', '').matchAll(/^(?:(\d{14}\.\d+)\S* +)?(\d+) +(\d+)\s*$/gm)];
  const all = rows.map(([, created = '', parent, id]) => ({ created, parent: Number(parent), id: Number(id) }));
  const tree = new Set(all.filter(({ id }) => id === root));
  // Process ids are reused, so a process that is older than its "parent" is unrelated.
  for (const { id, created } of tree)
    for (const other of all) if (other.parent === id && other.created >= created) tree.add(other);
  return [...tree].map(({ id }) => id);
}

function listProcessTree(root: number): number[] {
  for (const listing of LISTING_COMMANDS) {
    const tree = findProcessTree(runSystemTool(listing).stdout ?? '', root);
    if (tree.length > 0) return tree;
  }
  return [];
}

/** Kills a running program and its children, where there is no launcher to hold them in a Job Object. */
export function killTree(child: ChildProcess): void {
  // Once the child has exited, its id may belong to another program.
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  if (runSystemTool(['taskkill.exe', '/pid', String(child.pid), '/t', '/f']).status === 0) return;
  for (const id of listProcessTree(child.pid)) {
    try {
      process.kill(id, 'SIGKILL');
    } catch {
      // The process has just exited.
    }
  }
  child.kill('SIGKILL');
}
