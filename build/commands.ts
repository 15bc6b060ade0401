// Start-up is most of a short run. So each command is one CommonJS file, which Node loads sooner than a module,
// and has nothing of the other commands in it.
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { build, type BuildOptions, type BuildResult, type Plugin } from 'esbuild';

const COMMANDS: string[] = readdirSync('src/cli/commands').map((file) => basename(file, '-command.ts'));
/** The bundle that has every command, and so can describe them. */
const HELP = 'help';

/** Modules that are slow to load and seldom used, with the functions that we call. They load at the first call. */
const DEFERRED: Record<string, readonly string[]> = {
  'string-width': ['default'],
  'node:child_process': ['spawn', 'spawnSync'],
  'node:module': ['createRequire'],
  'node:zlib': ['gzipSync'],
};

const deferLoading: Plugin = {
  name: 'defer-loading',
  setup(bundler) {
    const filter = new RegExp(`^(${Object.keys(DEFERRED).join('|')})$`);
    // The zip code is itself loaded on demand, and uses more of zlib.
    const isOurs = (importer: string): boolean =>
      /[/\\]src[/\\]/.test(importer) && !/node_modules|zip|crc/.test(relative('.', importer));
    bundler.onResolve({ filter }, ({ path, importer, kind }) =>
      kind === 'import-statement' && isOurs(importer) ? { path, namespace: 'deferred' } : undefined,
    );
    bundler.onLoad({ filter, namespace: 'deferred' }, ({ path }) => ({
      resolveDir: '.',
      contents: DEFERRED[path]
        .map(
          (name) =>
            `const _${name} = (...args) => require('${path}').${name}(...args); export { _${name} as ${name} };`,
        )
        .join('\n'),
    }));
  },
};

/** Large packages that few runs use. Each is a file of its own, since Node parses all of a bundle before it starts. */
const SEPARATE = ['fast-glob', 'fflate', 'yauzl'];

const keepSeparate: Plugin = {
  name: 'keep-separate',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${SEPARATE.join('|')})$`) }, ({ path }) => ({
      path: `../packages/${path}.cjs`,
      external: true,
    }));
  },
};

/** chalk asks node:tty whether it writes to a terminal, and that module loads all of Node's networking. */
const askStreamsForTty: Plugin = {
  name: 'ask-streams-for-tty',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:tty$/ }, ({ path, importer }) =>
      importer.includes('supports-color') ? { path, namespace: 'tty' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'tty' }, () => ({
      contents: `import { fstatSync } from 'node:fs';
        // Under Wine, fstat fails on a pipe.
        const isDevice = (fd) => { try { return fstatSync(fd).isCharacterDevice(); } catch { return false; } };
        const isatty = (fd) => (fd === 1 ? process.stdout : isDevice(fd) && process.stderr).isTTY === true;
        export default { isatty };`,
    }));
  },
};

const only = (name: string): Plugin => ({
  name: 'one-command',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/(commands\/\w+-command|help|tab-answers)\.js$/ }, ({ path }) =>
      path === `./commands/${name}-command.js` ? undefined : { external: true },
    );
  },
});

const CHOOSER = `#!/usr/bin/env node
const words = process.argv.slice(2);
const isCommand = ${JSON.stringify(COMMANDS)}.includes(words[0]) && !words.includes('--help') && !words.includes('-h');
try {
  require('./cli/' + (isCommand ? words[0] : '${HELP}') + '.cjs');
} catch (error) {
  // Node's own exit code, 1, would blame the submission.
  console.error('blackout: error: the judge could not start: ' + error.message);
  process.exit(2);
}
`;

export function buildCommands(forNode: BuildOptions): Promise<BuildResult>[] {
  const common: BuildOptions = {
    ...forNode,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    // An import() would start Node's loader of ES modules, which takes longer than the file that it loads.
    supported: { 'dynamic-import': false },
  };
  const packages = build({ ...common, entryPoints: SEPARATE.map((name) => ({ in: name, out: `packages/${name}` })) });
  const commands = [...COMMANDS, HELP].map(async (name) => {
    const result = await build({
      ...common,
      entryPoints: { [`cli/${name}`]: 'src/cli/main.ts' },
      banner: { js: `"use strict";const importMetaUrl = require('node:url').pathToFileURL(__filename).href;` },
      define: { 'import.meta.url': 'importMetaUrl', 'import.meta.resolve': 'undefined' },
      plugins: [deferLoading, keepSeparate, askStreamsForTty, ...(name === HELP ? [] : [only(name)])],
    });
    if (name === HELP) writeFileSync('dist/blackout.js', CHOOSER, { mode: 0o755 });
    return result;
  });
  return [packages, ...commands];
}
