// Runs a submission's candidates in the order of their rank, and lets decide.ts choose from the scores.
import type { ProgramScore } from '../../problem/score.js';
import { MissingTool } from '../../run/languages/toolchain.js';
import { UnrunnableProgram } from '../../run/unrunnable-program.js';
import { compareNames } from '../../system/file-names.js';
import { isHelper } from '../names.js';
import { NotGradable } from '../refusal.js';
import { isNamedMain, listOtherPrograms, type Candidate } from './candidates.js';
import { describeChoice, describeDoubt, describeRefusal, listPrograms, nameCandidates } from './choice-wording.js';
import { findClearProgram } from './clear-program.js';
import { decide, hasFullMarks } from './decide.js';
import { findUnusedSources } from './unused-sources.js';
import { describeUnusable, type UnusableFile } from './unusable.js';
import type { CandidateResult, ScoredCandidate, Submission, Gradable } from './submission.js';

export interface Scorer {
  /** False in the user's own folder with no sandbox, where only the clear program may be started. */
  readonly mayRunAll: boolean;
  /** Scores work on the whole test set. It may give up on work that prints no plan and can no longer pass `toBeat`. */
  score(work: Gradable, toBeat?: number): Promise<CandidateResult>;
  /** Builds a program, and gives the other sources that went into it. It gives undefined if the build fails. */
  listLinked(work: Gradable): Promise<readonly string[] | undefined>;
}

export interface Choice {
  readonly work: Gradable;
  /** All that there is to say of the submission, the choice included. */
  readonly notes: readonly string[];
  /** Why the coach should look at the mark. */
  readonly doubt?: string;
  /** What became of each program, if there was more than one to consider. */
  readonly programs?: readonly ProgramScore[];
  /** The work is a test helper or a copy of our solver, and lies beside the real program. No gate may pass on it. */
  readonly isStandIn: boolean;
}

/** More programs than this would hold up the class, so the coach is asked about the rest. */
const MAX_PROGRAMS_TRIED = 100;

/** A helper comes last among its equals, so that a program with full marks spares its run. */
function inRankOrder({ first, others, ours }: Submission): Candidate[] {
  const order = (a: Candidate, b: Candidate): number =>
    Number(isHelper(a.file)) - Number(isHelper(b.file)) ||
    Number(isNamedMain(b)) - Number(isNamedMain(a)) ||
    compareNames(a.file, b.file);
  return [...first.toSorted(order), ...others.filter(({ isPart }) => !isPart).toSorted(order), ...ours];
}

interface Trials {
  readonly scored: readonly ScoredCandidate[];
  readonly unusable: readonly UnusableFile[];
}

/** Scores the candidates until a first-ranked one has full marks. */
async function scoreEach(submission: Submission, candidates: readonly Candidate[], scorer: Scorer): Promise<Trials> {
  const scored: ScoredCandidate[] = [];
  const unusable: UnusableFile[] = [];
  let fault: unknown;
  for (const candidate of candidates.slice(0, MAX_PROGRAMS_TRIED)) {
    const { file, isBinary, isByproduct } = candidate;
    const isFirstRanked = submission.first.includes(candidate);
    const rank = {
      isFirstRanked,
      isNamedMain: isNamedMain(candidate),
      isSource: !isBinary && !isByproduct,
      isOurs: submission.ours.includes(candidate),
    };
    try {
      for (const work of await submission.open(candidate)) {
        const scores = scored.filter((one) => one.isFirstRanked).map(({ score }) => score ?? 0);
        const outcome = await scorer.score(work, scores.length > 0 ? Math.max(...scores) : undefined);
        scored.push({ candidate, work, ...rank, ...outcome });
        if (isFirstRanked && hasFullMarks(outcome)) return { scored, unusable };
      }
    } catch (error) {
      if (!(error instanceof MissingTool || error instanceof UnrunnableProgram)) throw error;
      // Nobody should have to install Go for a student's gen.go.
      if (isFirstRanked && (!isHelper(file) || scored.length === 0)) fault ??= error;
      unusable.push({ file, trouble: `was not run: ${error.message}` });
    }
  }
  if (fault) throw fault;
  const trouble = `was not run, as only ${MAX_PROGRAMS_TRIED} programs are tried for one student`;
  const untried = candidates.slice(MAX_PROGRAMS_TRIED).map(({ file }) => ({ file, trouble, canBePicked: true }));
  return { scored, unusable: [...unusable, ...untried] };
}

/** The one program that may be run without a sandbox. It throws if none is clear. */
function requireClearProgram(submission: Submission): Candidate {
  const clear = findClearProgram(submission);
  if (clear) return clear;
  const { first, others, unusable } = submission;
  const all = [...first, ...others, ...unusable];
  const reason = [
    `it holds several candidates (${nameCandidates(all)}), so none was run`,
    ...describeUnusable(unusable),
  ];
  throw new NotGradable(
    reason.join('; '),
    all.map(({ file }) => ({ file, score: null })),
  );
}

/** The programs that could not be run, and the sources that are in none of these builds. */
async function listUnusable(
  submission: Submission,
  tried: readonly Pick<ScoredCandidate, 'candidate' | 'work' | 'score'>[],
  scorer: Scorer,
): Promise<UnusableFile[]> {
  // A main.cpp that has no main is linked into a generator, but that is no use of it.
  const builds = tried.filter(
    ({ candidate, score }) => score !== null || candidate.outputs || !isHelper(candidate.file),
  );
  const linked = await Promise.all(builds.map(({ work }) => scorer.listLinked(work)));
  const used = builds.map(({ candidate }, at) => ({ candidate, linked: linked[at] }));
  return [...submission.unusable, ...findUnusedSources(submission, used)];
}

function isStandIn(submission: Submission, chosen: Candidate): boolean {
  const hasRival = listOtherPrograms(submission, chosen).some(({ isOurs }) => !isOurs?.());
  return hasRival && !chosen.outputs && (isHelper(chosen.file) || (chosen.isOurs?.() ?? false));
}

/** Chooses what to grade, or throws NotGradable where the coach must. A lone program is not run for this. */
export async function chooseGradable(handedIn: Submission, scorer: Scorer): Promise<Choice> {
  const { mayRunAll } = scorer;
  const submission = mayRunAll ? handedIn : { ...handedIn, first: [requireClearProgram(handedIn)] };
  const candidates = mayRunAll ? inRankOrder(submission) : submission.first;
  const conclude = (chosen: Pick<ScoredCandidate, 'candidate' | 'work'>, { scored, unusable }: Trials): Choice => ({
    work: chosen.work,
    notes: [...handedIn.notes, ...describeChoice(handedIn, chosen.candidate, scored, unusable), ...chosen.work.notes],
    isStandIn: isStandIn(handedIn, chosen.candidate),
  });

  const [work, ...otherWays] = await submission.open(candidates[0]);
  if (candidates.length === 1 && otherWays.length === 0) {
    const lone = { candidate: candidates[0], work, score: null };
    const unusable = mayRunAll ? await listUnusable(submission, [lone], scorer) : submission.unusable;
    if (unusable.length === 0 || !mayRunAll) return conclude(lone, { scored: [], unusable });
  }

  const { scored, unusable: notRun } = await scoreEach(submission, candidates, scorer);
  const unusable = [...(await listUnusable(submission, scored, scorer)), ...notRun];
  const { counted, better, asksAboutUnusable } = decide(scored, mayRunAll && unusable.length > 0);
  const programs = listPrograms(submission, counted, scored, unusable);
  const asked = asksAboutUnusable ? unusable : [];
  if (!counted) throw new NotGradable(describeRefusal(scored, better, asked), programs);
  const doubt = mayRunAll ? describeDoubt(submission, counted, better, asked) : undefined;
  return { ...conclude(counted, { scored, unusable }), doubt, programs };
}
