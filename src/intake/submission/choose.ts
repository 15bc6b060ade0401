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
  /** False for the user's own folder with no sandbox. Only the program that `findClearProgram` finds may then run. */
  readonly mayRunAll: boolean;
  /** Scores a gradable on the whole test set. It may stop early if no plan is printed and `toBeat` is out of reach. */
  score(gradable: Gradable, toBeat?: number): Promise<CandidateResult>;
  /** Builds a program, and returns the other sources that were linked into it, or undefined if the build fails. */
  listLinked(gradable: Gradable): Promise<readonly string[] | undefined>;
}

export interface Choice {
  /** The chosen candidate, ready to be graded. */
  readonly gradable: Gradable;
  /** All the notes on the submission, including those on the choice. */
  readonly notes: readonly string[];
  /** Why the coach should look at the mark. */
  readonly doubt?: string;
  /** The result of each program, if there was more than one to consider. */
  readonly programs?: readonly ProgramScore[];
  /** Whether the chosen program is a helper or a bundled solution, beside the real program. No gate may then pass. */
  readonly isStandIn: boolean;
}

/** Running more programs than this would delay the whole class, so the coach is asked about the rest. */
const MAX_PROGRAMS_TRIED = 100;

/** Within each rank, helpers come last, so that they need not run if a real program gets full marks. */
function inRankOrder({ first, others, bundled }: Submission): Candidate[] {
  const order = (a: Candidate, b: Candidate): number =>
    Number(isHelper(a.file)) - Number(isHelper(b.file)) ||
    Number(isNamedMain(b)) - Number(isNamedMain(a)) ||
    compareNames(a.file, b.file);
  return [...first.toSorted(order), ...others.filter(({ lacksMain }) => !lacksMain).toSorted(order), ...bundled];
}

interface ScoringResults {
  readonly scored: readonly ScoredCandidate[];
  readonly unusable: readonly UnusableFile[];
}

/** Scores the candidates until a first-ranked one has full marks. */
async function scoreEach(
  submission: Submission,
  candidates: readonly Candidate[],
  scorer: Scorer,
): Promise<ScoringResults> {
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
      isBundled: submission.bundled.includes(candidate),
    };
    try {
      for (const gradable of await submission.open(candidate)) {
        const scores = scored.filter((one) => one.isFirstRanked).map(({ score }) => score ?? 0);
        const outcome = await scorer.score(gradable, scores.length > 0 ? Math.max(...scores) : undefined);
        scored.push({ candidate, gradable, ...rank, ...outcome });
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

/** Returns the one program that may be run without a sandbox, or throws if no candidate is clearly the program. */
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

/** Returns the submission's unusable files, and the sources that went into none of the builds in `tried`. */
async function listUnusable(
  submission: Submission,
  tried: readonly Pick<ScoredCandidate, 'candidate' | 'gradable' | 'score'>[],
  scorer: Scorer,
): Promise<UnusableFile[]> {
  // A main.cpp with no `main` may be linked into a helper such as a generator, but that does not count as using it.
  const builds = tried.filter(
    ({ candidate, score }) => score !== null || candidate.outputs || !isHelper(candidate.file),
  );
  const linked = await Promise.all(builds.map(({ gradable }) => scorer.listLinked(gradable)));
  const used = builds.map(({ candidate }, at) => ({ candidate, linked: linked[at] }));
  return [...submission.unusable, ...findUnusedSources(submission, used)];
}

function isStandIn(submission: Submission, chosen: Candidate): boolean {
  const hasOtherProgram = listOtherPrograms(submission, chosen).some(({ isBundled }) => !isBundled?.());
  return hasOtherProgram && !chosen.outputs && (isHelper(chosen.file) || (chosen.isBundled?.() ?? false));
}

/** Chooses what to grade, or throws NotGradable if the coach must choose. A lone program is chosen without a run. */
export async function chooseGradable(handedIn: Submission, scorer: Scorer): Promise<Choice> {
  const { mayRunAll } = scorer;
  const submission = mayRunAll ? handedIn : { ...handedIn, first: [requireClearProgram(handedIn)] };
  const candidates = mayRunAll ? inRankOrder(submission) : submission.first;
  const conclude = (
    chosen: Pick<ScoredCandidate, 'candidate' | 'gradable'>,
    { scored, unusable }: ScoringResults,
  ): Choice => ({
    gradable: chosen.gradable,
    notes: [
      ...handedIn.notes,
      ...describeChoice(handedIn, chosen.candidate, scored, unusable),
      ...chosen.gradable.notes,
    ],
    isStandIn: isStandIn(handedIn, chosen.candidate),
  });

  const [gradable, ...otherMainClasses] = await submission.open(candidates[0]);
  if (candidates.length === 1 && otherMainClasses.length === 0) {
    const lone = { candidate: candidates[0], gradable, score: null };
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
