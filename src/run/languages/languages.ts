import { extname } from 'node:path';
import * as v from 'valibot';
import { describeError, SystemError } from '../../system/system-error.js';
import { packagePath } from '../../system/package.js';
import { readJson } from '../../system/read.js';
import {
  matchesSchema,
  isJsonObject,
  SWITCH,
  TEXT,
  type JsonObject,
  type DescribedSchema,
} from '../../system/schema.js';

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

export interface Cause {
  readonly stage?: 'compile' | 'run' | 'built';
  readonly pattern?: string;
  readonly source?: string;
  readonly file?: string;
  readonly message: string;
  readonly diagnosis?: 'opens-file';
}

export interface Language {
  readonly name: string;
  readonly extensions: readonly string[];
  readonly shebang?: string;
  readonly shebangCheck?: readonly string[];
  readonly tool?: Tool;
  readonly project?: { readonly file: string; readonly isOptional?: boolean; readonly compile: readonly string[] };
  readonly warmUp?: string;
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
  readonly causes?: readonly Cause[];
}

function isPattern(text: string): boolean {
  try {
    return new RegExp(text) instanceof RegExp;
  } catch {
    return false;
  }
}

const stringList = v.pipe(v.array(v.string()), v.nonEmpty());
const pattern = v.pipe(v.string(), v.check(isPattern));
const objectOf = (values: v.GenericSchema): v.GenericSchema =>
  v.pipe(v.custom<JsonObject>(isJsonObject), v.record(v.string(), values));

const STRING_LIST: DescribedSchema = ['a list of strings', stringList];
const PATTERN: DescribedSchema = ['a regular expression', pattern];
const AMOUNT: DescribedSchema = ['a number of 0 or more', v.pipe(v.number(), v.minValue(0))];
const VARIABLES: DescribedSchema = ['an object of strings', objectOf(v.string())];
const TOOL: DescribedSchema = [
  'an object with the lists "commands" and "probe"',
  v.object({
    commands: stringList,
    probe: stringList,
    versionProbe: v.nullish(stringList),
    version: v.nullish(pattern),
    locate: v.nullish(pattern),
  }),
];
const IMPORTS: DescribedSchema = [
  'a list of { "pattern", "files" }',
  v.array(v.object({ pattern, files: stringList, unless: v.nullish(pattern) })),
];

const PROJECT: DescribedSchema = [
  'an object with a "file" and the list "compile"',
  v.object({ file: v.string(), isOptional: v.optional(v.boolean()), compile: stringList }),
];
const CAUSES: DescribedSchema = [
  'a list of { "pattern", "message" }, whose "stage" is "compile", "run" or "built"',
  v.array(
    v.strictObject({
      stage: v.optional(v.picklist(['compile', 'run', 'built'])),
      pattern: v.optional(pattern),
      source: v.optional(pattern),
      file: v.optional(v.string()),
      message: v.string(),
      diagnosis: v.optional(v.literal('opens-file')),
    }),
  ),
];

const FIELD_SCHEMAS: ReadonlyMap<string, DescribedSchema> = new Map(
  Object.entries({
    name: TEXT,
    extensions: STRING_LIST,
    shebang: PATTERN,
    shebangCheck: STRING_LIST,
    tool: TOOL,
    project: PROJECT,
    warmUp: TEXT,
    compile: STRING_LIST,
    compileOn: ['an object of lists', objectOf(stringList)],
    compileEnv: VARIABLES,
    compileSeconds: AMOUNT,
    sanitize: STRING_LIST,
    run: STRING_LIST,
    env: VARIABLES,
    javaClasses: SWITCH,
    imports: IMPORTS,
    main: PATTERN,
    links: STRING_LIST,
    memoryAllowanceMb: AMOUNT,
    outOfMemory: PATTERN,
    threadCrash: PATTERN,
    emptyProgram: TEXT,
    causes: CAUSES,
  } satisfies Record<keyof Language, DescribedSchema>),
);

/**
 * A user's entry for one of these ids always inherits from the bundled entry. A complete entry under any other id may
 * have been written before that language was bundled, so it must not inherit the bundled keys.
 */
const ALWAYS_MERGED = new Set(['c', 'cpp', 'python', 'java', 'rust', 'javascript', 'typescript']);

/**
 * Merges an entry over its base. The entry's causes come before the inherited causes. An entry with its own `compile`
 * or `compileEnv` inherits neither `project` nor `warmUp`.
 */
function inherit(base: Partial<Language> = {}, own: Partial<Language>): Partial<Language> {
  const { project: _project, warmUp: _warmUp, ...withoutBuildTool } = base;
  const causes = own.causes && { causes: [...own.causes, ...(base.causes ?? [])] };
  return { ...(own.compile || own.compileEnv ? withoutBuildTool : base), ...own, ...causes };
}

function mergeFile(file: string, languages: Map<string, Language>): void {
  const data: unknown = readJson(file);
  if (!isJsonObject(data) || !isJsonObject(data.languages))
    throw new Error('expected an object with the key "languages"');
  if ((data.formatVersion ?? 1) !== 1) throw new Error('its formatVersion is not 1; upgrade blackout-judge');
  for (const [id, entry] of Object.entries(data.languages)) {
    if (!isJsonObject(entry)) throw new Error(`"${id}" must be an object`);
    const { like, ...fields } = entry;
    if (like !== undefined && !languages.has(String(like))) throw new Error(`"${id}" is like an unknown language`);
    for (const [key, value] of Object.entries(fields)) {
      const schema = FIELD_SCHEMAS.get(key);
      if (!schema) throw new Error(`"${id}" has the unknown key "${key}"`);
      if (!matchesSchema(value, schema)) throw new Error(`"${key}" of "${id}" must be ${schema[0]}`);
    }
    const standsAlone = like === undefined && fields.extensions && fields.run && !ALWAYS_MERGED.has(id);
    const language = { name: id, ...inherit(standsAlone ? undefined : languages.get(String(like ?? id)), fields) };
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
      throw new SystemError(`cannot read the languages in ${file}: ${describeError(error)}`);
    }
  }
  return [...languages.values()].toReversed();
}

/** Whether a file has one of these extensions. Letter case counts only in .c and .C, which are two languages. */
export function hasExtension(file: string, extensions: readonly string[] = []): boolean {
  const extension = extname(file);
  return extensions.includes(extension) || (extension !== '.C' && extensions.includes(extension.toLowerCase()));
}

/** Returns the language for a file's extension. A language with a `shebang` must also match the file's `firstLine`. */
export function languageOf(
  languages: readonly Language[],
  file: string,
  firstLine?: () => string,
): Language | undefined {
  const takesFile = ({ shebang }: Language): boolean =>
    shebang === undefined || (firstLine !== undefined && new RegExp(shebang).test(firstLine()));
  const findByExtension = (extension: string): Language | undefined =>
    languages.find((language) => language.extensions.includes(extension) && takesFile(language));
  return findByExtension(extname(file)) ?? findByExtension(extname(file).toLowerCase());
}
