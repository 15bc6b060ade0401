/** Any one of these marks a folder as made by a tool: conda, Cargo and other caches, Maven, Meson. */
const MARKERS = ['conda-meta', 'CACHEDIR.TAG', '.rustc_info.json', 'maven-status', 'meson-private'];
/** The parts of a build or an environment that was made in the project's own folder. */
const TOOL_FOLDERS = /(^|\/)(CMakeFiles|site-packages|[^/]*\.dSYM|[^/]*\.egg-info)$/;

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
