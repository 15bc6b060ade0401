/** An entry with any of these names marks its folder as made by a tool: conda, Cargo or another cache, Maven, Meson. */
const MARKERS = ['conda-meta', 'CACHEDIR.TAG', '.rustc_info.json', 'maven-status', 'meson-private'];
/** The folders that a build or an environment leaves when it is made in the project's own folder. */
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

export const isCsharpProject = (name: string): boolean => /\.csproj$/i.test(name);

/** Drops the files in the obj/ and bin/ that .NET makes beside a project file. Those folders hold no marker. */
export function withoutDotnetOutput(files: readonly string[]): string[] {
  const projects = files.filter(isCsharpProject).map((file) => file.slice(0, file.lastIndexOf('/') + 1));
  const outputs = projects.flatMap((folder) => [`${folder}obj/`, `${folder}bin/`]);
  return files.filter((file) => !outputs.some((folder) => file.startsWith(folder)));
}
