import { join } from 'node:path';
import { runTool, type ChildProcess } from './processes.js';

const PATIENCE_MS = 20_000;
const POWERSHELL_LISTING =
  "Get-CimInstance Win32_Process | % { '{0:yyyyMMddHHmmss.ffffff} {1} {2}' -f $_.CreationDate, $_.ParentProcessId, $_.ProcessId }";

/** Ways to list every process. Newer versions of Windows have no wmic, and Wine's knows no dates. */
const LISTINGS: readonly (readonly string[])[] = [
  ['wbem/wmic.exe', 'process', 'get', 'CreationDate,ParentProcessId,ProcessId'],
  ['WindowsPowerShell/v1.0/powershell.exe', '-NoProfile', '-Command', POWERSHELL_LISTING],
  ['wbem/wmic.exe', 'process', 'get', 'ParentProcessId,ProcessId'],
];

/** By its full path, as PATH may lack it, and a contestant's folder may have a file of that name. */
function runSystemTool([tool, ...args]: readonly string[]): ReturnType<typeof runTool> {
  const path = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', tool);
  return runTool([path, ...args], { env: process.env, timeoutMs: PATIENCE_MS });
}

/** `root` and all that it started, by a listing whose lines hold a date or none, a parent's id and an id. */
export function findProcessTree(listing: string, root: number): number[] {
  const rows = [...listing.replaceAll('\0', '').matchAll(/^(?:(\d{14}\.\d+)\S* +)?(\d+) +(\d+)\s*$/gm)];
  const all = rows.map(([, created = '', parent, id]) => ({ created, parent: Number(parent), id: Number(id) }));
  const family = new Set(all.filter(({ id }) => id === root));
  // Ids are used again, so a process that is older than its "parent" is a stranger.
  for (const { id, created } of family)
    for (const other of all) if (other.parent === id && other.created >= created) family.add(other);
  return [...family].map(({ id }) => id);
}

function listFamily(root: number): number[] {
  for (const listing of LISTINGS) {
    const family = findProcessTree(runSystemTool(listing).stdout ?? '', root);
    if (family.length > 0) return family;
  }
  return [];
}

/** Kills a running program and its children, where there is no launcher to hold them in a Job Object. */
export function killTree(child: ChildProcess): void {
  // Once it has ended, its id may be another program's.
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  if (runSystemTool(['taskkill.exe', '/pid', String(child.pid), '/t', '/f']).status === 0) return;
  for (const id of listFamily(child.pid)) {
    try {
      process.kill(id, 'SIGKILL');
    } catch {
      // It has just ended.
    }
  }
  child.kill('SIGKILL');
}
