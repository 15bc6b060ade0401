// What one output says for or against each usual mistake. diagnose.ts adds it up over a run.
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
  /** The run failed, and its language's causes say that it tried to open a file. */
  readonly opensFile?: boolean;
}

// A doubt weighs more than support, so that a program which only has luck drifts away from any diagnosis.
export const CAPTURES_MORE = 2;
const LOOKS_BETTER = 1;
const LOOKS_WORSE = -2;
const CAPTURES_FEWER = -4;
const RULED_OUT = -1000;

const gainOf = (park: Park, captured: number): number => (captured === 0 ? 0 : captured - countCaptured(park, []));

function obstaclesHit({ size, obstacles }: Park, plan: Plan): number {
  return plan.reduce((hits, { column, row }) => hits + obstacles[row * size + column], 0);
}

/** Of the first drops only: the order is all that tells a plan which waters a whole border from its mirror image. */
function distanceToRexes({ size, rexes, dropsPerHour }: Park, plan: Plan): number {
  let sum = 0;
  for (const { column, row } of plan.slice(0, 2 * dropsPerHour)) {
    let nearest = 2 * size;
    for (const rex of rexes) nearest = Math.min(nearest, Math.abs(rex.column - column) + Math.abs(rex.row - row));
    sum += nearest;
  }
  return sum;
}

/** Whether a plan makes more sense as it may have been meant. Even a weak program avoids obstacles and aims at T-Rexes. */
function weigh({ park, plan, captured }: DiagnosedOutput, meantPark: Park, meantPlan: Plan): number {
  const gain = gainOf(meantPark, countCaptured(meantPark, meantPlan)) - gainOf(park, captured);
  if (gain < 0) return CAPTURES_FEWER;
  if (!plan) return gain > 0 ? CAPTURES_MORE : LOOKS_BETTER;
  const worse =
    obstaclesHit(meantPark, meantPlan) - obstaclesHit(park, plan) ||
    distanceToRexes(meantPark, meantPlan) - distanceToRexes(park, plan);
  if (gain > 0) return worse > 0 ? 0 : CAPTURES_MORE;
  if (worse === 0) return 0;
  return worse < 0 ? LOOKS_BETTER : LOOKS_WORSE;
}

function rowFirst(judged: DiagnosedOutput, reads: boolean, prints: boolean): number {
  const { park, plan } = judged;
  if (!plan?.length) return 0;
  const ground = prints ? mirrored(park) : park;
  return weigh(judged, { ...ground, rexes: reads === prints ? park.rexes : mirrored(park).rexes }, plan);
}

/** The plan, even if it names column or row S. */
function planWithMargin({ park, output, plan }: DiagnosedOutput): Plan | undefined {
  if (plan) return plan;
  const size = park.size + 1;
  const parsed = parsePlan({ ...park, size, obstacles: new Uint8Array(size * size) }, output);
  return parsed.valid && parsed.plan.some(({ column, row }) => Math.max(column, row) === park.size)
    ? parsed.plan
    : undefined;
}

function fromOne(judged: DiagnosedOutput, reads: boolean): number {
  const { park } = judged;
  const printed = planWithMargin(judged);
  if (!printed?.length) return 0;
  const meant = countedFromOne(printed);
  if (!meant) return RULED_OUT;
  const rexes = reads ? park.rexes.flatMap((rex) => countedFromOne([rex]) ?? []) : park.rexes;
  return weigh(judged, { ...park, rexes }, meant);
}

/** Any slow wall is helped by more time. The mistake shows as long walls that need one more hour, and never two. */
function hourLate({ park, plan, captured: asItIs }: DiagnosedOutput): number {
  if (!plan?.length) return 0;
  const atOnce = countCaptured(park, plan, plan.length);
  if (atOnce === asItIs) return 0;
  const hourSooner = countCaptured(park, plan, 1);
  if (hourSooner === asItIs) return CAPTURES_FEWER;
  // Among many walls, some T-Rex that the program gave up on is closed in by chance.
  if (hourSooner < atOnce) return hourSooner - asItIs > atOnce - hourSooner ? 0 : LOOKS_WORSE;
  // A plan that waters far more than it needs was not timed at all.
  if (countCaptured(park, plan.slice(0, plan.length >> 1), 1) === atOnce) return LOOKS_WORSE;
  const isLong = plan.length > 2 * park.dropsPerHour;
  return isLong || countCaptured(park, plan.slice(park.dropsPerHour)) === atOnce ? CAPTURES_MORE : 0;
}

/** What languages print for a value that went wrong, which is another mistake. */
const BAD_VALUES = /\b(nan|inf|infinity|none|null|undefined)\b/gi;
const PAIR = /^\d+\s+\d+$/;

const trimmedLines = (text: string): string[] => nonBlankLines(text).map((line) => line.trim());

function extraText({ output, plan }: DiagnosedOutput): number {
  if (plan || output.length > MAX_FILE_BYTES) return 0;
  const text = decodeText(output);
  if (/\p{L}{2}|\p{L}\s*[=:]/u.test(text.replace(BAD_VALUES, ''))) return LOOKS_BETTER;
  const lines = trimmedLines(text);
  // A whole plan, with something else before it or after it.
  const countAt = lines.findLastIndex((line) => !PAIR.test(line));
  const count = /(?:^|[\s>:?])(\d+)$/.exec(lines[countAt] ?? '');
  const before = count && Number(count[1]) === lines.length - 1 - countAt && (countAt > 0 || count[1] !== lines[0]);
  const end = lines.findIndex((line, at) => at > 0 && !PAIR.test(line));
  return before || (end > 1 && lines[0] === String(end - 1)) ? LOOKS_BETTER : 0;
}

/** Only the start of a long output is kept, so its last line may be cut. */
const ENOUGH_DROPS = 500;

function noCount({ park, output, plan }: DiagnosedOutput): number {
  if (plan) return plan.length > 0 ? LOOKS_WORSE : 0;
  if (output.length > MAX_FILE_BYTES) return 0;
  const lines = trimmedLines(decodeText(output));
  const isCountLast = lines.at(-1) === String(lines.length - 1);
  const drops = lines.slice(0, isCountLast ? -1 : ENOUGH_DROPS);
  const isDrop = (line: string): boolean =>
    PAIR.test(line) && line.split(/\s+/).every((number) => Number(number) <= park.size);
  return drops.length > 0 && drops.every(isDrop) ? LOOKS_BETTER : 0;
}

/** A hash of the output's words, so that shards can compare theirs. It is negative if the plan is of use, and 0 for no words. */
function sameOutput({ park, output, plan, captured }: DiagnosedOutput): number {
  // A long plan, such as the whole border, was made for the park's size, which all of a subtask's parks may share.
  if (output.length > MAX_FILE_BYTES || (plan && plan.length >= park.size)) return 0;
  const words = (plan ? formatPlan(plan) : decodeText(output)).trim().replace(/\s+/g, ' ');
  let hash = 0;
  for (let at = 0; at < words.length; at++) hash = Math.imul(hash ^ words.charCodeAt(at), 0x01000193) >>> 0;
  return gainOf(park, captured) > 0 ? -hash : hash;
}

/** Above 0 the output speaks for the mistake, and below 0 against it. Only `sameOutput` is compared, not added up. */
export const CLUES = {
  printsRowFirst: (judged: DiagnosedOutput): number => rowFirst(judged, false, true),
  readsRowFirst: (judged: DiagnosedOutput): number => rowFirst(judged, true, false),
  allRowFirst: (judged: DiagnosedOutput): number => rowFirst(judged, true, true),
  printsFromOne: (judged: DiagnosedOutput): number => fromOne(judged, false),
  allFromOne: (judged: DiagnosedOutput): number => fromOne(judged, true),
  hourLate,
  extraText,
  noCount,
  sameOutput,
  opensFile: ({ opensFile }: DiagnosedOutput): number => (opensFile ? LOOKS_BETTER : 0),
} as const;

export type Mistake = keyof typeof CLUES;

/** Every clue of an output. A shard stores them, since `merge` does not have the outputs. */
export function cluesOf(judged: DiagnosedOutput): Record<string, number> {
  return Object.fromEntries(Object.entries(CLUES).map(([mistake, clue]) => [mistake, clue(judged)]));
}
