// A clue is a number that says how strongly one output suggests a common mistake. diagnose.ts sums the clues of a run.
import { countCaptured } from '../simulate/capture.js';
import { decodeText, type Content } from '../parse/encoding.js';
import { countedFromOne, mirrored } from './misreadings.js';
import { formatPlan, type Park, type Plan } from '../park.js';
import { parsePlan } from '../parse/parse-plan.js';
import { MAX_FILE_BYTES } from '../task.js';
import { nonBlankLines } from '../text.js';

/** An output that was read as a plan, with the plan if it is valid. */
export interface DiagnosedOutput {
  readonly park: Park;
  readonly output: Content;
  readonly plan: Plan | undefined;
  readonly captured: number;
  /** The run failed, and its cause is that the program tried to open a file. */
  readonly opensFile?: boolean;
}

// Evidence against a mistake outweighs evidence for it, so that chance matches do not add up to a diagnosis.
export const CAPTURES_MORE = 2;
const LOOKS_BETTER = 1;
const LOOKS_WORSE = -2;
const CAPTURES_FEWER = -4;
const RULED_OUT = -1000;

const capturesByDrops = (park: Park, captured: number): number =>
  captured === 0 ? 0 : captured - countCaptured(park, []);

function obstaclesHit({ size, obstacles }: Park, plan: Plan): number {
  return plan.reduce((hits, { column, row }) => hits + obstacles[row * size + column], 0);
}

/**
 * Sums the distance to the nearest T-Rex over the drops of the first two hours. Later drops are ignored, because a plan
 * that waters the whole border differs from its mirror image only in its order.
 */
function distanceToRexes({ size, rexes, dropsPerHour }: Park, plan: Plan): number {
  let sum = 0;
  for (const { column, row } of plan.slice(0, 2 * dropsPerHour)) {
    let nearest = 2 * size;
    for (const rex of rexes) nearest = Math.min(nearest, Math.abs(rex.column - column) + Math.abs(rex.row - row));
    sum += nearest;
  }
  return sum;
}

/**
 * Returns a clue: whether the plan makes more sense as the student may have meant it than as it was judged. Even a weak
 * program avoids obstacles and aims at T-Rexes.
 */
function compareReadings({ park, plan, captured }: DiagnosedOutput, meantPark: Park, meantPlan: Plan): number {
  const gain = capturesByDrops(meantPark, countCaptured(meantPark, meantPlan)) - capturesByDrops(park, captured);
  if (gain < 0) return CAPTURES_FEWER;
  if (!plan) return gain > 0 ? CAPTURES_MORE : LOOKS_BETTER;
  const worse =
    obstaclesHit(meantPark, meantPlan) - obstaclesHit(park, plan) ||
    distanceToRexes(meantPark, meantPlan) - distanceToRexes(park, plan);
  if (gain > 0) return worse > 0 ? 0 : CAPTURES_MORE;
  if (worse === 0) return 0;
  return worse < 0 ? LOOKS_BETTER : LOOKS_WORSE;
}

function rowFirst(tested: DiagnosedOutput, readsWrongly: boolean, printsWrongly: boolean): number {
  const { park, plan } = tested;
  if (!plan?.length) return 0;
  const ground = printsWrongly ? mirrored(park) : park;
  return compareReadings(
    tested,
    { ...ground, rexes: readsWrongly === printsWrongly ? park.rexes : mirrored(park).rexes },
    plan,
  );
}

/** Returns the plan, even if it uses column or row S, as a program that counts from 1 may do. */
function planWithMargin({ park, output, plan }: DiagnosedOutput): Plan | undefined {
  if (plan) return plan;
  const size = park.size + 1;
  const parsed = parsePlan({ ...park, size, obstacles: new Uint8Array(size * size) }, output);
  return parsed.valid && parsed.plan.some(({ column, row }) => Math.max(column, row) === park.size)
    ? parsed.plan
    : undefined;
}

function fromOne(tested: DiagnosedOutput, readsWrongly: boolean): number {
  const { park } = tested;
  const printed = planWithMargin(tested);
  if (!printed?.length) return 0;
  const meant = countedFromOne(printed);
  if (!meant) return RULED_OUT;
  const rexes = readsWrongly ? park.rexes.flatMap((rex) => countedFromOne([rex]) ?? []) : park.rexes;
  return compareReadings(tested, { ...park, rexes }, meant);
}

/** More time helps any slow wall, so this mistake is recognised by long walls that need one more hour, never two. */
function hourLate({ park, plan, captured }: DiagnosedOutput): number {
  if (!plan?.length) return 0;
  const capturedIfInstant = countCaptured(park, plan, plan.length);
  if (capturedIfInstant === captured) return 0;
  const capturedIfHourSooner = countCaptured(park, plan, 1);
  if (capturedIfHourSooner === captured) return CAPTURES_FEWER;
  // Among many walls, a T-Rex that the program gave up on may be enclosed by chance.
  if (capturedIfHourSooner < capturedIfInstant)
    return capturedIfHourSooner - captured > capturedIfInstant - capturedIfHourSooner ? 0 : LOOKS_WORSE;
  // A plan that waters far more than it needs was not timed at all.
  if (countCaptured(park, plan.slice(0, plan.length >> 1), 1) === capturedIfInstant) return LOOKS_WORSE;
  const isLong = plan.length > 2 * park.dropsPerHour;
  return isLong || countCaptured(park, plan.slice(park.dropsPerHour)) === capturedIfInstant ? CAPTURES_MORE : 0;
}

/** What languages print for a bad value. That is a different mistake from printing extra text. */
const BAD_VALUES = /\b(nan|inf|infinity|none|null|undefined)\b/gi;
const PAIR = /^\d+\s+\d+$/;

const trimmedLines = (text: string): string[] => nonBlankLines(text).map((line) => line.trim());

function extraText({ output, plan }: DiagnosedOutput): number {
  if (plan || output.length > MAX_FILE_BYTES) return 0;
  const text = decodeText(output);
  if (/\p{L}{2}|\p{L}\s*[=:]/u.test(text.replace(BAD_VALUES, ''))) return LOOKS_BETTER;
  const lines = trimmedLines(text);
  // Look for a complete plan with other text before or after it.
  const countAt = lines.findLastIndex((line) => !PAIR.test(line));
  const count = /(?:^|[\s>:?])(\d+)$/.exec(lines[countAt] ?? '');
  const before = count && Number(count[1]) === lines.length - 1 - countAt && (countAt > 0 || count[1] !== lines[0]);
  const end = lines.findIndex((line, at) => at > 0 && !PAIR.test(line));
  return before || (end > 1 && lines[0] === String(end - 1)) ? LOOKS_BETTER : 0;
}

/** Only the start of a long output is kept, so its last line may be cut. This limit stops before that line. */
const MAX_CHECKED_DROPS = 500;

function noCount({ park, output, plan }: DiagnosedOutput): number {
  if (plan) return plan.length > 0 ? LOOKS_WORSE : 0;
  if (output.length > MAX_FILE_BYTES) return 0;
  const lines = trimmedLines(decodeText(output));
  const isCountLast = lines.at(-1) === String(lines.length - 1);
  const drops = lines.slice(0, isCountLast ? -1 : MAX_CHECKED_DROPS);
  const isDrop = (line: string): boolean =>
    PAIR.test(line) && line.split(/\s+/).every((number) => Number(number) <= park.size);
  return drops.length > 0 && drops.every(isDrop) ? LOOKS_BETTER : 0;
}

/**
 * Hashes the output, ignoring spacing, so that shards can compare outputs. The hash is negated if the drops capture a
 * T-Rex. It is 0 for an output that is empty or is not compared.
 */
function sameOutput({ park, output, plan, captured }: DiagnosedOutput): number {
  // A long plan, such as the whole border, may depend only on the park's size, which a subtask's parks share.
  if (output.length > MAX_FILE_BYTES || (plan && plan.length >= park.size)) return 0;
  const words = (plan ? formatPlan(plan) : decodeText(output)).trim().replace(/\s+/g, ' ');
  let hash = 0;
  for (let at = 0; at < words.length; at++) hash = Math.imul(hash ^ words.charCodeAt(at), 0x01000193) >>> 0;
  return capturesByDrops(park, captured) > 0 ? -hash : hash;
}

/** A positive clue is evidence for the mistake, and a negative one against it. `sameOutput` is a hash instead. */
export const CLUES = {
  printsRowFirst: (tested: DiagnosedOutput): number => rowFirst(tested, false, true),
  readsRowFirst: (tested: DiagnosedOutput): number => rowFirst(tested, true, false),
  allRowFirst: (tested: DiagnosedOutput): number => rowFirst(tested, true, true),
  printsFromOne: (tested: DiagnosedOutput): number => fromOne(tested, false),
  allFromOne: (tested: DiagnosedOutput): number => fromOne(tested, true),
  hourLate,
  extraText,
  noCount,
  sameOutput,
  opensFile: ({ opensFile }: DiagnosedOutput): number => (opensFile ? LOOKS_BETTER : 0),
} as const;

export type Mistake = keyof typeof CLUES;

/** Returns every clue of an output. A shard stores the clues, because `merge` does not have the outputs. */
export function cluesOf(tested: DiagnosedOutput): Record<string, number> {
  return Object.fromEntries(Object.entries(CLUES).map(([mistake, clue]) => [mistake, clue(tested)]));
}
