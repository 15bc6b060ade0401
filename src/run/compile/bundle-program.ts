// The "compiler" of JavaScript and TypeScript: bundle-program SOURCE BUILD_FOLDER DEPFILE.
// It is a process of its own so that it runs under the same limits and sandbox as any other compiler.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, formatMessages, type BuildFailure, type Format, type Plugin } from 'esbuild';

const [source, folder, depfile] = process.argv.slice(2);

const REQUIRE_SHIM = `import { createRequire as __createRequire } from 'node:module';
globalThis.require = __createRequire(import.meta.url);`;

/** TypeScript imports a.ts as "a.js". Left alone, esbuild would take a real a.js, left by an earlier build. */
const preferTypeScript: Plugin = {
  name: 'prefer-typescript',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.[cm]?js$/ }, ({ path, importer, resolveDir }) => {
      const typed = join(resolveDir, path.replace(/js$/, 'ts'));
      return /\.[cm]?ts$/.test(importer) && existsSync(typed) ? { path: typed } : undefined;
    });
  },
};

async function bundleAs(format: Format): Promise<void> {
  const { metafile, outputFiles } = await build({
    entryPoints: [source],
    // The bundle runs from beside the source, so the paths in its source map must be relative to that folder.
    outfile: `${source}.bundle`,
    write: false,
    sourcemap: 'inline',
    sourcesContent: false,
    bundle: true,
    // esbuild would take a.ts before a.js even for JavaScript, where Node takes a.js.
    resolveExtensions: /\.[cm]?js$/i.test(source) ? ['.js', '.json', '.ts', '.tsx', '.jsx'] : undefined,
    plugins: [preferTypeScript],
    platform: 'node',
    target: `node${process.versions.node}`,
    format,
    banner: { js: format === 'esm' ? REQUIRE_SHIM : '' },
    metafile: true,
    absPaths: ['log'],
    // A tsconfig.json that happens to lie above the source must not change the program.
    tsconfigRaw: {},
    logLevel: 'silent',
    logOverride: { 'empty-import-meta': 'error' },
  });
  writeFileSync(join(folder, 'main.js'), outputFiles[0].contents);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: format === 'esm' ? 'module' : 'commonjs' }));
  const inputs = Object.keys(metafile.inputs).map((path) => path.replace(/[ #]/g, '\\$&').replaceAll('$', '$$$$'));
  writeFileSync(depfile, `main.js: ${inputs.join(' ')}\n`);
}

try {
  // CommonJS first, since scripts rely on its sloppy mode. Top-level await and import.meta need a module.
  await bundleAs('cjs').catch(() => bundleAs('esm'));
} catch (error) {
  const { errors } = error as Partial<BuildFailure>;
  // esbuild's notes advise on its own flags, which the author of a program cannot set.
  const messages = errors?.map((message) => ({ ...message, notes: message.notes.filter(({ location }) => location) }));
  process.stderr.write(messages ? (await formatMessages(messages, { kind: 'error' })).join('') : String(error));
  process.exitCode = 1;
}
