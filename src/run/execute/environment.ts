import type { Job } from './job.js';

export type Environment = Record<string, string | undefined>;

const LOCALE = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
const UTF8: Environment = { LANG: LOCALE, LC_ALL: LOCALE };
/** Without this setting, .NET 7 to 9 create a 2 TB memory file at start-up, and the file size limit kills them. */
const DOTNET: Environment = { DOTNET_EnableWriteXorExecute: '0' };
const FIXED_VARIABLES: Environment = {
  ...UTF8,
  TZ: 'UTC',
  // Windows has no UTF-8 locale.
  PYTHONUTF8: '1',
  // The sandbox hides the packages in the home folder, so runs without it must not see them either.
  PYTHONNOUSERSITE: '1',
  // The leak check of a sanitised program needs ptrace, which the sandbox refuses.
  LSAN_OPTIONS: 'detect_leaks=0',
  ...DOTNET,
};

/** The user's variables that only say where the system and its tools are. */
const LOCATION_VARIABLES = [
  /^(PATH|HOME|TMPDIR|DEVELOPER_DIR|SDKROOT|NIX_\w+|(RUSTUP|CARGO)_HOME|(ASDF|MISE)_DATA_DIR)$/,
  /^(PATHEXT|SYSTEM(ROOT|DRIVE)|WINDIR|COMSPEC|TE?MP|USERPROFILE|(LOCAL)?APPDATA|PROGRAM(DATA|FILES.*)|WINE\w+)$/i,
];

/** An environment without the user's settings, such as PYTHONPATH or CPATH, which would change a score. */
export function cleanEnvironment(): Environment {
  // Windows spells PATH as Path.
  const locations = Object.entries(process.env).filter(([name]) =>
    LOCATION_VARIABLES.some((pattern) => pattern.test(name.toUpperCase())),
  );
  return { ...Object.fromEntries(locations), ...FIXED_VARIABLES };
}

function usersEnvironment(): Environment {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  return { ...DOTNET, ...process.env, ...(/utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '') ? {} : UTF8) };
}

/** The variables of a job whose scratch folder, as the job sees it, is `scratch`. */
export function buildEnvironment({ isCommand, env }: Job, scratch: string, sandboxed: boolean): Environment {
  if (sandboxed)
    return { ...FIXED_VARIABLES, PATH: '/usr/local/bin:/usr/bin:/bin', HOME: scratch, TMPDIR: scratch, ...env };
  if (isCommand) return { ...usersEnvironment(), ...env };
  // On macOS, the path of a socket in the scratch folder would be too long.
  return { ...cleanEnvironment(), ...(process.platform === 'linux' ? { TMPDIR: scratch } : {}), ...env };
}
