// The wording that reports use for the choice among a submission's programs.
import { formatScore, type ProgramScore } from '../../problem/score.js';
import { readableName } from '../../system/file-names.js';
import { looksLikeClass } from '../class/class-shape.js';
import { formatNames, noteOnFiles } from '../refusal.js';
import { listOtherPrograms, type Candidate } from './candidates.js';
import { describeUnusable, type UnusableFile } from './unusable.js';
import type { ScoredCandidate, Submission } from './submission.js';

type NamedCandidate = Pick<Candidate, 'file' | 'outputs'>;

const nameCandidate = ({ file, outputs }: NamedCandidate): string => (outputs ? `the outputs in ${file}` : file);
export const nameCandidates = (candidates: readonly NamedCandidate[]): string =>
  formatNames(candidates.map(nameCandidate));

const nameWithScore = ({ candidate, score }: Pick<ScoredCandidate, 'candidate' | 'score'>): string =>
  `${readableName(nameCandidate(candidate))} (${score === null ? 'no plan' : `${formatScore(score)}%`})`;

/**
 * Keeps each candidate's best result, since a Java file has one for each main class. Drops a lower-ranked module that
 * prints no plan by itself, because it is not a program.
 */
function bestPerCandidate(scored: readonly ScoredCandidate[]): ScoredCandidate[] {
  const imported = new Set(scored.flatMap(({ candidate }) => candidate.dependencies));
  const best = new Map<Candidate, ScoredCandidate>();
  for (const one of scored) {
    const isModule = one.score === null && !one.isFirstRanked && !one.isNamedMain && imported.has(one.candidate.file);
    const known = best.get(one.candidate);
    if (!isModule && (!known || (one.score ?? -1) > (known.score ?? -1))) best.set(one.candidate, one);
  }
  return [...best.values()];
}

/** Returns notes that name every program and source that was not graded. */
export function describeChoice(
  { first, others, bundled }: Submission,
  chosen: Candidate,
  scored: readonly ScoredCandidate[],
  unusable: readonly UnusableFile[],
): string[] {
  const accounted = new Set([chosen.file, ...chosen.dependencies, ...unusable.map(({ file }) => file)]);
  for (const { candidate } of scored) accounted.add(candidate.file);
  const passedOver = [
    ...bestPerCandidate(scored)
      .filter(({ candidate, isBundled }) => candidate !== chosen && !isBundled)
      .map(nameWithScore),
    ...[...first, ...others].filter(({ file, lacksMain }) => !lacksMain && !accounted.has(file)).map(nameCandidate),
  ];
  const graded = `${readableName(nameCandidate(chosen))} ${chosen.outputs ? 'were' : 'was'} graded`;
  return [
    ...(passedOver.length > 0 ? [`${graded}, and not ${formatNames(passedOver)}`] : []),
    ...noteOnFiles(
      "not counted, as an unchanged copy of one of the judge's programs",
      bundled.map((one) => scored.filter(({ candidate }) => candidate === one).map(nameWithScore)[0] ?? one.file),
    ),
    ...describeUnusable(unusable),
  ];
}

export function listPrograms(
  { prefix }: Pick<Submission, 'prefix'>,
  counted: ScoredCandidate | undefined,
  scored: readonly ScoredCandidate[],
  unusable: readonly UnusableFile[],
): ProgramScore[] {
  const pathOf = (file: string): string => readableName(prefix + file);
  return [
    ...bestPerCandidate(scored).map(({ candidate, score, cause, hint, isFirstRanked }) => ({
      file: pathOf(candidate.file),
      score,
      cause,
      hint,
      ...(candidate === counted?.candidate && { counts: true }),
      // If nothing counts, the coach may pick a first-ranked program that fails, to give the student 0.
      ...((score !== null || candidate === counted?.candidate || (isFirstRanked && !counted)) && {
        pick: pathOf(candidate.file),
      }),
    })),
    ...unusable.map(({ file, trouble, canBePicked }) => ({
      file: pathOf(file),
      score: null,
      cause: `it ${trouble}`,
      ...(canBePicked && { pick: pathOf(file) }),
    })),
  ];
}

const nameUnusable = (unusable: readonly UnusableFile[]): string[] =>
  unusable.length > 0 ? [`${nameCandidates(unusable)} ${unusable.length > 1 ? 'were' : 'was'} not used`] : [];

export function describeDoubt(
  submission: Submission,
  counted: ScoredCandidate,
  better: ScoredCandidate | undefined,
  unusable: readonly UnusableFile[],
): string | undefined {
  const programs = [counted.candidate, ...listOtherPrograms(submission, counted.candidate)].map(({ file }) => file);
  const doubts = [
    ...(better ? [`${nameWithScore(better)} scored more than ${nameWithScore(counted)}`] : []),
    ...nameUnusable(unusable),
    ...(looksLikeClass(programs) ? ['its programs lie in folders side by side, as those of a class do'] : []),
  ];
  return doubts.join('; ') || undefined;
}

export function describeRefusal(
  scored: readonly ScoredCandidate[],
  better: ScoredCandidate | undefined,
  unusable: readonly UnusableFile[],
): string {
  const failed = nameCandidates(
    bestPerCandidate(scored)
      .filter((one) => one.isFirstRanked)
      .map(({ candidate }) => candidate),
  );
  const otherProgram = better ? `, but one is by ${nameWithScore(better)}` : '';
  return [`no plan is printed by ${failed}${otherProgram}`, ...nameUnusable(unusable)].join('; ');
}
