import { readJson } from '../../system/read.js';
import { extname } from 'node:path';
import { causeOf, SystemError } from '../../system/error.js';
import { packagePath } from '../../system/package.js';
import { isFields, SWITCH, TEXT, type Shape } from '../../system/shape.js';

// docs/languages.md describes each field.

export interface Tool {
  readonly commands: readonly string[];
  readonly probe: readonly string[];
  readonly versionProbe?: readonly string[];
  readonly version?: string;
  readonly locate?: string;
  readonly install?: string;
}

interface ImportRule {
  readonly pattern: string;
  readonly files: readonly string[];
  readonly lowerCase?: boolean;
  readonly unless?: string;
}

export interface Language {
  readonly name: string;
  readonly extensions: readonly string[];
  readonly shebang?: string;
  readonly tool?: Tool;
  readonly compile?: readonly string[];
  readonly compileOn?: Readonly<Record<string, readonly string[]>>;
  readonly compileEnv?: Readonly<Record<string, string>>;
  readonly compileSeconds?: number;
  readonly sanitize?: readonly string[];
  readonly run: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  readonly javaClasses?: boolean;
  readonly imports?: readonly ImportRule[];
  readonly main?: string;
  readonly links?: readonly string[];
  readonly memoryAllowanceMb?: number;
  readonly outOfMemory?: string;
  readonly threadCrash?: string;
  readonly emptyProgram?: string;
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isWords = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isText);

function isPattern(value: unknown): boolean {
  try {
    return isText(value) && new RegExp(value) instanceof RegExp;
  } catch {
    return false;
  }
}

function isTool(value: unknown): boolean {
  if (!isFields(value) || !isWords(value.commands) || !isWords(value.probe)) return false;
  return isWords(value.versionProbe ?? ['']) && isPattern(value.version ?? '') && isPattern(value.locate ?? '');
}

const WORDS: Shape = ['a list of strings', isWords];
const PATTERN: Shape = ['a regular expression', isPattern];
const AMOUNT: Shape = ['a number of 0 or more', (value) => typeof value === 'number' && value >= 0];
const VARIABLES: Shape = ['an object of strings', (value) => isFields(value) && Object.values(value).every(isText)];
const SHAPES: ReadonlyMap<string, Shape> = new Map(
  Object.entries({
    name: TEXT,
    extensions: WORDS,
    shebang: PATTERN,
    tool: ['an object with the lists "commands" and "probe"', isTool],
    compile: WORDS,
    compileOn: ['an object of lists', (value) => isFields(value) && Object.values(value).every(isWords)],
    compileEnv: VARIABLES,
    compileSeconds: AMOUNT,
    sanitize: WORDS,
    run: WORDS,
    env: VARIABLES,
    javaClasses: SWITCH,
    imports: [
      'a list of { "pattern", "files" }',
      (value) =>
        Array.isArray(value) &&
        value.every((rule) => isPattern(rule?.pattern) && isPattern(rule.unless ?? '') && isWords(rule.files)),
    ],
    main: PATTERN,
    links: WORDS,
    memoryAllowanceMb: AMOUNT,
    outOfMemory: PATTERN,
    threadCrash: PATTERN,
    emptyProgram: TEXT,
  } satisfies Record<keyof Language, Shape>),
);

/** A whole entry under any other id may be older than ours, and must not pick up our keys. */
const ALWAYS_MERGED = new Set(['c', 'cpp', 'python', 'java', 'rust', 'javascript', 'typescript']);

function mergeFile(file: string, languages: Map<string, Language>): void {
  const data: unknown = readJson(file);
  if (!isFields(data) || !isFields(data.languages)) throw new Error('expected an object with the key "languages"');
  if ((data.formatVersion ?? 1) !== 1) throw new Error('its formatVersion is not 1; upgrade blackout-judge');
  for (const [id, entry] of Object.entries(data.languages)) {
    if (!isFields(entry)) throw new Error(`"${id}" must be an object`);
    const { like, ...fields } = entry;
    if (like !== undefined && !languages.has(String(like))) throw new Error(`"${id}" is like an unknown language`);
    for (const [key, value] of Object.entries(fields)) {
      const shape = SHAPES.get(key);
      if (!shape) throw new Error(`"${id}" has the unknown key "${key}"`);
      if (!shape[1](value)) throw new Error(`"${key}" of "${id}" must be ${shape[0]}`);
    }
    const standsAlone = like === undefined && fields.extensions && fields.run && !ALWAYS_MERGED.has(id);
    const language = { name: id, ...(standsAlone ? undefined : languages.get(String(like ?? id))), ...fields };
    if (!language.extensions || !language.run) throw new Error(`"${id}" needs "extensions" and "run"`);
    languages.delete(id);
    languages.set(id, language as Language);
  }
}

/** The bundled languages, changed and added to by the user's file. Later entries come first, and so win. */
export function loadLanguages(userFile?: string): Language[] {
  const languages = new Map<string, Language>();
  for (const file of [packagePath('judge', 'languages.json'), ...(userFile === undefined ? [] : [userFile])]) {
    try {
      mergeFile(file, languages);
    } catch (error) {
      if (error instanceof SystemError) throw error;
      throw new SystemError(`cannot read the languages in ${file}: ${causeOf(error)}`);
    }
  }
  return [...languages.values()].toReversed();
}

/** The language that a file's name stands for. One with a `shebang` needs the file's `firstLine` too. */
export function languageOf(
  languages: readonly Language[],
  file: string,
  firstLine?: () => string,
): Language | undefined {
  const fits = ({ shebang }: Language): boolean =>
    shebang === undefined || (firstLine !== undefined && new RegExp(shebang).test(firstLine()));
  const having = (extension: string): Language | undefined =>
    languages.find((language) => language.extensions.includes(extension) && fits(language));
  return having(extname(file)) ?? having(extname(file).toLowerCase());
}
