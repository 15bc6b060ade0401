// What reports say of a choice among a submission's programs.
import { formatScore, type ProgramScore } from '../../problem/score.js';
import { readableName } from '../../system/file-names.js';
import { looksLikeClass } from '../class/class-shape.js';
import { formatNames, noteOnFiles } from '../refusal.js';
import { listOtherPrograms, type Candidate } from './candidates.js';
import { describeUnusable, type UnusableFile } from './unusable.js';
import type { ScoredCandidate, Submission } from './submission.js';

type Named = Pick<Candidate, 'file' | 'outputs'>;

const nameCandidate = ({ file, outputs }: Named): string => (outputs ? `the outputs in ${file}` : file);
export const nameCandidates = (candidates: readonly Named[]): string => formatNames(candidates.map(nameCandidate));

const withScore = ({ candidate, score }: Pick<ScoredCandidate, 'candidate' | 'score'>): string =>
  `${readableName(nameCandidate(candidate))} (${score === null ? 'no plan' : `${formatScore(score)}%`})`;

/** Each candidate once, with the best of its ways to start. A module that prints no plan by itself is no program. */
function listBestWays(scored: readonly ScoredCandidate[]): ScoredCandidate[] {
  const imported = new Set(scored.flatMap(({ candidate }) => candidate.parts));
  const best = new Map<Candidate, ScoredCandidate>();
  for (const one of scored) {
    const isModule = one.score === null && !one.isFirstRanked && !one.isNamedMain && imported.has(one.candidate.file);
    const known = best.get(one.candidate);
    if (!isModule && (!known || (one.score ?? -1) > (known.score ?? -1))) best.set(one.candidate, one);
  }
  return [...best.values()];
}

/** Notes that name every program and source which was not graded. */
export function describeChoice(
  { first, others, ours }: Submission,
  chosen: Candidate,
  scored: readonly ScoredCandidate[],
  unusable: readonly UnusableFile[],
): string[] {
  const accounted = new Set([chosen.file, ...chosen.parts, ...unusable.map(({ file }) => file)]);
  for (const { candidate } of scored) accounted.add(candidate.file);
  const passedOver = [
    ...listBestWays(scored)
      .filter(({ candidate, isOurs }) => candidate !== chosen && !isOurs)
      .map(withScore),
    ...[...first, ...others].filter(({ file, isPart }) => !isPart && !accounted.has(file)).map(nameCandidate),
  ];
  const graded = `${readableName(nameCandidate(chosen))} ${chosen.outputs ? 'were' : 'was'} graded`;
  return [
    ...(passedOver.length > 0 ? [`${graded}, and not ${formatNames(passedOver)}`] : []),
    ...noteOnFiles(
      "not counted, being the judge's own and unchanged",
      ours.map((one) => scored.filter(({ candidate }) => candidate === one).map(withScore)[0] ?? one.file),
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
    ...listBestWays(scored).map(({ candidate, score, cause, hint, isFirstRanked }) => ({
      file: pathOf(candidate.file),
      score,
      cause,
      hint,
      ...(candidate === counted?.candidate && { counts: true }),
      // A first-ranked program that fails can be picked to give the 0.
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
    ...(better ? [`${withScore(better)} scored more than ${withScore(counted)}`] : []),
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
    listBestWays(scored)
      .filter((one) => one.isFirstRanked)
      .map(({ candidate }) => candidate),
  );
  const rival = better ? `, but one is by ${withScore(better)}` : '';
  return [`no plan is printed by ${failed}${rival}`, ...nameUnusable(unusable)].join('; ');
}
