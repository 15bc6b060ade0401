import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { build, type BuildOptions } from 'esbuild';
import { buildCommands } from './build/commands.js';
import { FINGERPRINT_FILE, fingerprintSources } from './build/fingerprint.js';
import { licencesOf } from './build/licences.js';
import { listSourceExtensions } from './build/source-extensions.js';

const forNode = {
  bundle: true,
  metafile: true,
  platform: 'node',
  target: 'node20.19',
  outdir: 'dist',
  // These two bring binaries that must stay where their packages put them.
  external: ['esbuild', 'highs'] as string[],
} as const satisfies BuildOptions;

// Some dependencies are CommonJS, and call require() for Node's own modules.
const asModule = {
  ...forNode,
  format: 'esm',
  banner: { js: 'const require = (name) => process.getBuiltinModule(name);' },
} as const;

/** The schema's `grade` and `batch` definitions as code, so that no schema compiler ships or loads. */
function reportValidators(): string {
  const ajv = new Ajv({ code: { source: true }, verbose: true });
  ajv.addSchema(JSON.parse(readFileSync('judge/report.schema.json', 'utf8')), 'report');
  return standalone.default(ajv, { grade: 'report#/definitions/grade', batch: 'report#/definitions/batch' });
}

const fingerprint = fingerprintSources();
rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([
  ...buildCommands(forNode),
  build({ ...asModule, outdir: 'dist/library', entryPoints: ['src/index.ts'], splitting: true }),
  ...['src/jury/highs/highs-worker.ts', 'src/run/compile/header-maker.ts', 'src/run/compile/bundle-program.ts'].map(
    (script) => build({ ...asModule, entryPoints: [script], outExtension: { '.js': '.mjs' } }),
  ),
  build({
    ...forNode,
    outdir: undefined,
    stdin: { contents: reportValidators(), resolveDir: '.' },
    outfile: 'dist/validate-report.cjs',
  }),
  build({
    bundle: true,
    metafile: true,
    minify: true,
    target: 'es2023',
    outdir: 'dist',
    entryPoints: [
      { in: 'src/report/page/router.ts', out: 'page' },
      { in: 'src/report/page/styles/page.css', out: 'page' },
    ],
  }),
]);
writeFileSync('dist/source-extensions.json', JSON.stringify(listSourceExtensions()));
// The validators and the extensions come from these two packages, though none of their files is bundled.
const bundled = [
  ...results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {})),
  'node_modules/ajv/package.json',
  'node_modules/linguist-languages/package.json',
];
writeFileSync('dist/THIRD-PARTY-LICENSES.md', licencesOf(bundled));

const declarations = ['--declaration', '--emitDeclarationOnly', '--project', 'src/tsconfig.json'];
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declarations], { stdio: 'inherit' });

// With no type in dist, blackout.js is CommonJS, and index.js is still read as the module that it is.
writeFileSync('dist/package.json', '{}\n');
writeFileSync('dist/index.js', "export * from './library/index.js';\n");
for (const folder of ['library', 'types']) writeFileSync(`dist/${folder}/package.json`, '{ "type": "module" }\n');
// This is written last, so that a build which failed is never taken for current.
writeFileSync(FINGERPRINT_FILE, fingerprint);
