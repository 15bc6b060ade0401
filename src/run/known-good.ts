// A program's failure to build, or to run at all, is a verdict only if a good program succeeds by the same route.
import { mkdirSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { folderForPrograms } from '../system/cache/cache-folder.js';
import { attempt, SystemError } from '../system/system-error.js';
import { readStart } from '../system/read.js';
import { findErrorLine } from '../system/telling-line.js';
import { createTemporaryFolder, removeTemporaryFolder } from '../system/temporary.js';
import type { CompileError } from './compile/compiler-call.js';
import { textOf } from './execute/job.js';
import type { Host } from './execute/host.js';
import { stderrTail } from './execute/outcome.js';
import { runAll, type Run } from './execute/run-all.js';
import { chooseLanguage } from './languages/choose-language.js';
import { languageOf } from './languages/languages.js';
import { prepareProgram, type Program, type ProgramOptions } from './program.js';
import { sourceFolderOf, type ProgramSource, type Snapshot } from './snapshot.js';

type Stage = 'compile' | 'run';

interface GoodProgram {
  readonly language: string;
  readonly file: string;
  readonly text: string;
  /** How to mend its toolchain. */
  readonly install?: string;
}

interface Trouble {
  readonly cause: string;
  readonly cure?: string;
}

/** A runtime's start may take nearly all of a short limit, and then load must not decide. */
const SPARE_TIME = 2;
const CURES: Record<string, string> = { 'time-limit': 'raise --time-limit', 'memory-limit': 'raise --memory-limit' };
const SANDBOX_CURE =
  'it works outside the sandbox, so name the folders that it needs with "tool.locate" in --languages, or pass --no-sandbox';

function writeSnapshot(folder: string, { file, text }: GoodProgram): Snapshot {
  const top = sourceFolderOf(folder);
  const main = join(top, file);
  attempt(`write in ${folder}`, () => {
    mkdirSync(top);
    writeFileSync(main, `${text}\n`);
  });
  const others = { linked: [], spare: () => [], beside: [] };
  return { folder, top, shownAs: '', main, files: [main], ...others, hash: '', isOpen: false, dataFolder: top };
}

/** Prepares programs, and tries a good one when they fail. It tries each language once, and only when needed. */
export class KnownGood {
  private readonly options: ProgramOptions;
  private readonly host: Host;
  private readonly tried: Map<string, Promise<Trouble | undefined>> = new Map();

  constructor(options: ProgramOptions, host: Host) {
    this.options = options;
    this.host = host;
  }

  /** Compiles a program. A compile error that is not the program's own is thrown. */
  async prepare(source: ProgramSource, withoutHeader: boolean = false): Promise<Program | CompileError> {
    const program = await prepareProgram(source, { ...this.options, withoutHeader }, this.host);
    if (!('compileError' in program) || 'command' in source) return program;
    const { header } = program;
    if (!header) return { ...program, notes: [...(program.notes ?? []), ...(await this.vouchFor(source, 'compile'))] };
    if (header.isIntact()) {
      const good = this.findGood(source);
      if (!good || !(await this.tryOnce({ ...good, text: `#include <bits/stdc++.h>\n${good.text}` }, 'compile')))
        return program;
      await this.vouchFor(source, 'compile');
      header.retire();
    }
    return this.prepare(source, true);
  }

  /** Throws unless a good program gets through this stage here. Gives a note if there is none to try. */
  async vouchFor(source: ProgramSource, stage: Stage): Promise<string[]> {
    if ('command' in source) return [];
    const good = this.findGood(source);
    if (!good) {
      const language = languageOf(this.host.languages, source.main);
      const unchecked = `it could not be checked that ${language?.name} works here, as the language has no "emptyProgram"`;
      return language ? [unchecked] : [];
    }
    const trouble = await this.tryOnce(good, stage);
    if (!trouble) return [];
    const cure = trouble.cure ?? (await this.findCure(good, stage));
    throw new SystemError(
      `cannot ${stage} even an empty ${good.language} program (${trouble.cause})${cure ? `; ${cure}` : ''}`,
    );
  }

  private findGood({ main }: Snapshot): GoodProgram | undefined {
    const { language } = chooseLanguage(this.host.languages, main);
    // With its #! line alone, a script does nothing. That line may also be what chose the language.
    const [shebang] = /^#!.*/.exec(textOf(readStart(main))) ?? [];
    const start = language?.shebang ? `${shebang}\n` : '';
    const text = language ? language.emptyProgram?.replace(/^/, () => start) : shebang;
    if (text === undefined) return undefined;
    return { language: language?.name ?? text, file: `Empty${extname(main)}`, text, install: language?.tool?.install };
  }

  private async findCure(good: GoodProgram, stage: Stage): Promise<string | undefined> {
    const { host } = this;
    if (host.lowLimits.length > 0) return `lift your shell's ${host.lowLimits.join(' and ')}`;
    return host.sandboxed && !(await this.tryOnce(good, stage, host.withoutSandbox())) ? SANDBOX_CURE : good.install;
  }

  private tryOnce(good: GoodProgram, stage: Stage, host: Host = this.host): Promise<Trouble | undefined> {
    const key = JSON.stringify([good.language, good.text, stage, host.sandboxed]);
    const trouble = this.tried.get(key) ?? this.try(good, stage, host);
    this.tried.set(key, trouble);
    return trouble;
  }

  private async try(good: GoodProgram, stage: Stage, host: Host): Promise<Trouble | undefined> {
    const { limits } = this.options;
    const options = {
      ...this.options,
      limits: { ...limits, cpuSeconds: SPARE_TIME * limits.cpuSeconds },
      isKnownGood: true,
    };
    const folder = createTemporaryFolder(folderForPrograms());
    try {
      const program = await prepareProgram(writeSnapshot(folder, good), options, host);
      if ('compileError' in program) return { cause: findErrorLine(program.compileError) };
      const runs: Run[] = [];
      if (stage === 'run') await runAll(program, [new Uint8Array()], 1, host, (_, run) => runs.push(run));
      const failure = runs[0]?.failure;
      if (!failure) return undefined;
      return {
        cause: [failure.message, findErrorLine(stderrTail(runs[0]))].filter(Boolean).join(': '),
        cure: CURES[failure.verdict],
      };
    } finally {
      removeTemporaryFolder(folder);
    }
  }
}
