// What tools leave inside a project, and is no part of the program.
import { isLitter } from '../../system/listing.js';

/** Marks a folder that `--keep` writes to. */
export const KEEP_MARKER = '.blackout-keep';

/** Any one of these marks a folder as made by a tool: conda, Cargo and other caches, Maven, Meson. */
const MARKERS = ['conda-meta', 'CACHEDIR.TAG', '.rustc_info.json', 'maven-status', 'meson-private'];
/** The parts of a build or an environment that was made in the project's own folder. */
const TOOL_FOLDERS = /(^|\/)(CMakeFiles|site-packages|[^/]*\.dSYM|[^/]*\.egg-info)$/;

export const KEPT_FILE = /\.(out|err)$/;

/** Whether `--keep` wrote a folder with these names in it, and nobody has put a program there. */
export function isKeepFolder(names: readonly string[]): boolean {
  return (
    names.includes(KEEP_MARKER) && names.every((name) => isLitter(name) || KEPT_FILE.test(name) || !name.includes('.'))
  );
}

/** Whether a folder with these names in it is a virtual environment or a build. */
export function isToolFolder(folder: string, names: readonly string[]): boolean {
  const has = (name: string): boolean => names.includes(name);
  return (
    MARKERS.some(has) ||
    TOOL_FOLDERS.test(folder) ||
    (has('CMakeCache.txt') && !has('CMakeLists.txt')) ||
    (has('pyvenv.cfg') && !names.some((name) => name.endsWith('.py'))) ||
    (has('activate') && ['activate.csh', 'activate.bat', 'activate_this.py'].some(has))
  );
}

const REPORT_START =
  /^\W{0,9}(schemaVersion":|submission[,;]test[,;]|xml[^>]*>\s*<testsuites name="blackout")|^<!doctype html>[^]* · Blackout<\/title>/;
const REPORT_START_BYTES = 600;

/** Whether the judge wrote this. Otherwise one run's reports would change the next run's hash. */
export function isReport(content: Buffer): boolean {
  return REPORT_START.test(content.toString('utf8', 0, REPORT_START_BYTES));
}
