import { basename } from 'node:path';
import { findCompilerErrorLine } from '../../system/error-line.js';
import type { Runner } from '../execute/runner.js';
import { chooseLanguage, type LanguageChoice } from '../languages/choose-language.js';
import { languageOf, type Language } from '../languages/languages.js';
import { MissingTool } from '../languages/toolchain.js';
import type { Snapshot } from '../snapshot.js';
import { newBuildFolder } from './build-cache.js';
import { runCompiler } from './compiler-call.js';

/**
 * Returns the language that runs a program. The language in its #! line gives way to the extension's usual language if
 * the source fails `shebangCheck` with the first and passes with the second.
 */
export async function confirmLanguage(snapshot: Snapshot, runner: Runner): Promise<LanguageChoice> {
  const { toolchains } = runner;
  const choice = chooseLanguage(toolchains, snapshot.main);
  const [asked, usual] = [choice.language, languageOf(toolchains.languages, snapshot.main)];
  const template = asked?.shebangCheck;
  if (!template || !usual || asked === usual) return choice;
  const findErrorLine = async (language: Language): Promise<string | undefined> => {
    const project = { snapshot, language, toolchain: toolchains.find(language) };
    const result = await runCompiler(project, { template, linked: [], build: newBuildFolder(snapshot.folder) }, runner);
    return 'compileError' in result ? findCompilerErrorLine(result.compileError) : undefined;
  };
  try {
    const errorLine = await findErrorLine(asked);
    if (errorLine === undefined || (await findErrorLine(usual)) !== undefined) return choice;
    return {
      language: usual,
      notes: [
        `${basename(snapshot.main)} asks for ${asked.name}, but ran as ${usual.name}: with ${asked.name}, ${errorLine}`,
      ],
    };
  } catch (error) {
    if (error instanceof MissingTool) return choice;
    throw error;
  }
}
