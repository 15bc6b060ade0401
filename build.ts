import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { build, type BuildOptions } from 'esbuild';

// Some dependencies are CommonJS, and call require() for Node's own modules.
const DEFINE_REQUIRE = 'const require = (name) => process.getBuiltinModule(name);';

const forNode: BuildOptions = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
  outdir: 'dist',
  // These two bring binaries that must stay where their packages put them.
  external: ['esbuild', 'highs'],
  banner: { js: DEFINE_REQUIRE },
};

/** The schema's `grade` and `batch` definitions as code, so that no schema compiler ships or loads. */
function reportValidators(): string {
  const ajv = new Ajv({ code: { source: true }, verbose: true });
  ajv.addSchema(JSON.parse(readFileSync('judge/report.schema.json', 'utf8')), 'report');
  return standalone.default(ajv, { grade: 'report#/definitions/grade', batch: 'report#/definitions/batch' });
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  // Split, so that each command loads only what it uses.
  build({ ...forNode, entryPoints: { blackout: 'src/cli/main.ts' }, splitting: true, chunkNames: 'cli/[name]-[hash]' }),
  build({ ...forNode, entryPoints: { index: 'src/index.ts' }, splitting: true, chunkNames: 'library/[name]-[hash]' }),
  build({ ...forNode, entryPoints: ['src/jury/highs-worker.ts'] }),
  build({ ...forNode, entryPoints: ['src/run/precompile-header.ts'] }),
  build({
    bundle: true,
    platform: 'node',
    stdin: { contents: reportValidators(), resolveDir: '.' },
    outfile: 'dist/validate-report.cjs',
  }),
  // It runs in the sandbox, where no package.json says that it is a module.
  build({ ...forNode, entryPoints: ['src/run/bundle-program.ts'], outExtension: { '.js': '.mjs' } }),
  build({
    bundle: true,
    minify: true,
    target: 'es2023',
    outdir: 'dist',
    entryPoints: [
      { in: 'src/report/page/main.ts', out: 'page' },
      { in: 'src/report/page/page.css', out: 'page' },
    ],
  }),
]);
chmodSync('dist/blackout.js', 0o755);

const declarations = ['--declaration', '--emitDeclarationOnly', '--project', 'src/tsconfig.json'];
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declarations], { stdio: 'inherit' });
