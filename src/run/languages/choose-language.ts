import { basename } from 'node:path';
import { SystemError } from '../../system/system-error.js';
import { readSource } from './imports.js';
import { languageOf, type Language } from './languages.js';
import type { Toolchains } from './toolchain.js';

export interface LanguageChoice {
  readonly language: Language | undefined;
  readonly notes: readonly string[];
}

/** Returns the language that a main file's #! line asks for, if that is installed, or else its extension's language. */
export function chooseLanguage(toolchains: Toolchains, mainPath: string): LanguageChoice {
  const { languages } = toolchains;
  const usual = languageOf(languages, mainPath);
  const asked = languageOf(languages, mainPath, () => readSource(mainPath).split('\n', 1)[0]);
  if (!asked || !usual || asked === usual) return { language: asked, notes: [] };
  try {
    toolchains.find(asked);
    return { language: asked, notes: [] };
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    const note = `${basename(mainPath)} asks for ${asked.name}, but ran as ${usual.name}: ${error.message}`;
    return { language: usual, notes: [note] };
  }
}
