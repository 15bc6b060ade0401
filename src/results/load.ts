import { createRequire } from 'node:module';
import { statSync } from 'node:fs';
import { BlackoutError } from '../problem/error.js';
import { shorten } from '../problem/text.js';
import { withFileError } from '../system/system-error.js';
import { packagePath } from '../system/package.js';
import { readJson } from '../system/read.js';
import { SCHEMA_VERSION, type BatchReport, type Report } from './reports.js';

/** Ajv's description of a value that does not match the schema. */
interface SchemaError {
  /** A JSON pointer, such as /tests/3/verdict. */
  readonly instancePath: string;
  readonly data: unknown;
  readonly message: string;
  readonly params: {
    readonly missingProperty?: string;
    readonly allowedValues?: readonly unknown[];
    readonly allowedValue?: unknown;
    readonly type?: string | readonly string[];
  };
}

type Validator = ((value: unknown) => boolean) & { readonly errors: readonly SchemaError[] };

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  object: 'an object',
  string: 'text',
};

/** Loads the validator that the build generates from judge/report.schema.json. */
function loadValidator(command: 'grade' | 'batch'): Validator {
  const path = packagePath('dist', 'validate-report.cjs');
  return createRequire(path)(path)[command];
}

function describeSchemaError({ instancePath, data, message, params }: SchemaError): string {
  const { missingProperty, allowedValues, allowedValue, type } = params;
  const pointer = missingProperty === undefined ? instancePath : `${instancePath}/${missingProperty}`;
  const field =
    pointer
      .replace(/\/(\d+)(?=\/|$)/g, '[$1]')
      .replaceAll('/', '.')
      .slice(1) || 'the whole file';
  if (missingProperty !== undefined) return `${field} is missing`;
  const types = type === undefined ? undefined : [type].flat().map((name) => TYPE_NAMES[name] ?? name);
  const expected =
    types?.join(' or ') ?? (allowedValues && `one of ${allowedValues.map(String).join(', ')}`) ?? allowedValue;
  return `${field} is ${shorten(JSON.stringify(data), 40)}, but ${expected === undefined ? message : `must be ${expected}`}`;
}

/** Reads what `grade --json`, `batch --json` or `merge --json` printed. */
export function readReport(path: string): Report {
  const notAReport = (reason: string): BlackoutError =>
    new BlackoutError(`${path} is not a JSON report of grade or batch: ${reason}`);
  const file = withFileError(`read ${path}`, () => statSync(path));
  if (file.isFile() && file.size === 0) throw notAReport('it is empty, so the run that was to write it did not finish');
  const report = readJson(path) as Partial<Record<keyof BatchReport, unknown>> | null;
  const version = report?.schemaVersion;
  if (typeof version === 'number' && version > SCHEMA_VERSION)
    throw new BlackoutError(`${path} has schema version ${version}; upgrade blackout-judge to read it`);
  const validate = loadValidator(report?.submissions === undefined && report?.roster === undefined ? 'grade' : 'batch');
  if (!validate(report)) throw notAReport(describeSchemaError(validate.errors[0]));
  return report as Report;
}
