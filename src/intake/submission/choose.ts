// Names rank the candidates, and a trial decides: the program prints a plan, and a generator or a test does not.
import { posix } from 'node:path';
import { MissingTool } from '../../run/languages/toolchain.js';
import { isSetAside } from '../../run/nearness.js';
import { readableName } from '../../system/file-names.js';
import { hintsAtProgram, isConventional, isHelper, isProjectFolder, isZip } from '../names.js';
import { listed, NotGradable } from '../refusal.js';
import { preferring, type Candidate } from './candidates.js';
import { findClearProgram } from './clear-program.js';
import type { Submission, Work } from './work.js';

export interface Trial {
  /** Whether some work gives a valid plan on one of a few small tests; or `thoroughly`, on one of the rest. */
  printsPlan(work: Work, thoroughly: boolean): Promise<boolean>;
  /** False in the user's own folder with no sandbox, where only the clear program may be started. */
  readonly mayTryAll: boolean;
}

export interface Choice {
  readonly work: Work;
  /** All that there is to say of the submission, the choice included. */
  readonly notes: readonly string[];
  /** All else that could be the work, and was not tried. */
  readonly untried: readonly string[];
  /** Why this may not be the work that was meant. */
  readonly doubt?: string;
}

interface Shown {
  readonly candidate: Candidate;
  readonly work: Work;
}

/** Beyond this many, trying them would hold up the class. */
const MOST_TRIED = 30;

const filesOf = (candidates: readonly { readonly file: string }[]): string[] => candidates.map(({ file }) => file);
const nameAll = (candidates: readonly Pick<Candidate, 'file' | 'outputs'>[]): string =>
  listed(candidates.map(({ file, outputs }) => (outputs ? `the outputs in ${file}` : file)));
const isNamedAsProgram = ({ file, outputs }: Candidate): boolean => !outputs && isConventional(file);

/** Whether programs lie in folders side by side, as different people's do. */
function lieApart(files: readonly string[]): boolean {
  const paths = files.filter((file) => !isHelper(file)).map((file) => file.split('/').slice(0, -1));
  const depth = Math.max(...paths.map((path) => path.length), 0);
  return Array.from({ length: depth }, (_, at) => new Set(paths.map((path) => path[at]))).some(
    (names) => [...names].filter((name) => name !== undefined && name !== '.' && !isProjectFolder(name)).length > 1,
  );
}

/** Whether a file that cannot be run may be the work, rather than the one that was chosen. */
function mayBeMeant(file: string, chosen: Candidate): boolean {
  if (isHelper(file)) return false;
  return isNamedAsProgram(chosen) ? hintsAtProgram(file) : chosen.outputs !== undefined || !isProjectFolder(file);
}

/** Whether the coach should hear of it, if a candidate that lost prints a plan too. */
function isWorthTrying(other: Candidate, chosen: Candidate): boolean {
  if (other === chosen || other.isByproduct || other.isPart) return false;
  if (!isNamedAsProgram(chosen) && (isNamedAsProgram(other) || other.startsItself)) return true;
  if (chosen.parts.includes(other.file) || isHelper(other.file)) return false;
  return hintsAtProgram(other.file) || isSetAside(posix.dirname(chosen.file));
}

class Chooser {
  private readonly submission: Submission;
  private readonly trial: Trial;
  /** The other candidates that may be run. */
  private readonly others: readonly Candidate[];
  /** Those named as the program that rank below a helper, as one with no `main` does. The helper's 0 is not theirs. */
  private readonly outranked: readonly Candidate[];

  constructor(submission: Submission, trial: Trial) {
    const { first, others } = submission;
    this.submission = submission;
    this.trial = trial;
    this.others = trial.mayTryAll ? others : [];
    const named = this.others.filter((other) => isNamedAsProgram(other) && !other.isByproduct);
    this.outranked = named.length > 0 && first.every(({ file }) => isHelper(file)) ? named : [];
  }

  choose(): Promise<Shown> {
    const { first } = this.submission;
    return first.length === 1 ? this.confirm(first[0]) : this.breakTie(first);
  }

  async describe({ candidate, work }: Shown): Promise<Choice> {
    const { first, others, unrunnable, notes } = this.submission;
    const graded = `${nameAll([candidate])} ${candidate.outputs ? 'were' : 'was'} graded`;
    const failed = first.filter((one) => one !== candidate);
    const passedOver = others.filter((one) => one !== candidate && !one.isPart && !candidate.parts.includes(one.file));
    const byTrial = failed.length > 0 ? `, since no plan is printed by ${nameAll(failed)}` : '';
    const byRank = passedOver.length > 0 ? `, and not ${nameAll(passedOver)}` : '';
    const choice = byRank || byTrial ? [graded + byRank + byTrial] : [];
    const selfStarting = others.filter((one) => one.startsItself && candidate.parts.includes(one.file));
    const untried = [...passedOver, ...selfStarting].filter(({ isByproduct }) => !isByproduct);
    const otherClasses = this.submission.open(candidate).length > 1 ? ['its other classes'] : [];
    const doubt = await this.findDoubt(candidate, failed, filesOf([...failed, ...passedOver]));
    return {
      work,
      notes: [...notes, ...choice, ...unrunnable.map(({ advice }) => `not run: ${advice}`), ...work.notes],
      untried: [...filesOf([...untried, ...unrunnable]), ...otherClasses],
      doubt: doubt && `${graded}, but ${doubt}`,
    };
  }

  /** The first choice stands unless it prints no plan, and something else could be the work. */
  private async confirm(first: Candidate): Promise<Shown> {
    const { unrunnable } = this.submission;
    const ways = this.submission.open(first);
    const untried = { candidate: first, work: ways[0] };
    const hasUnrunnable = this.trial.mayTryAll && unrunnable.length > 0;
    if (ways.length === 1 && this.others.length === 0 && !hasUnrunnable) return untried;
    const [shown] = await this.tryEach([first]);
    if (shown) return shown;

    const [rivals] = await Promise.allSettled([this.tryEach(this.others)]);
    const isInDoubt = hasUnrunnable || this.outranked.length > 0;
    if (rivals.status === 'fulfilled' && rivals.value.length === 0 && !isInDoubt) return untried;
    // It may be right on only a few tests, and then nothing about the others matters.
    const [late] = await this.tryEach([first], true);
    if (late) return late;
    if (rivals.status === 'rejected') throw rivals.reason;
    return this.replaceFirst(rivals.value);
  }

  private async breakTie(tied: readonly Candidate[]): Promise<Shown> {
    const shown = await this.tryEach(tied);
    if (shown.length === 0) return this.replaceFirst(await this.tryEach(this.others));
    if (shown.length === 1) return shown[0];
    throw this.refuseSeveral(
      shown.map(({ candidate }) => candidate),
      ' that each print a plan',
    );
  }

  /** No first choice prints a plan. Only a clear case is decided without the coach. */
  private replaceFirst(shown: readonly Shown[]): Shown {
    const { first, unrunnable } = this.submission;
    const [best, ...more] = preferring(shown, ({ candidate }) => !candidate.isByproduct);
    const mayBeStale = best?.candidate.isByproduct && !first.every(({ file }) => isHelper(file));
    if (best && more.length === 0 && !mayBeStale && !first.some(isNamedAsProgram)) return best;
    const printing = filesOf(shown.map(({ candidate }) => candidate));
    const failed = best ? first : [...first, ...this.outranked];
    const reason = [
      `no plan is printed by ${nameAll(failed)}${best ? `, but one is by ${nameAll(shown.map(({ candidate }) => candidate))}` : ''}`,
      ...unrunnable.map(({ advice }) => advice),
    ];
    const unrun = filesOf(unrunnable);
    const picks = [...printing, ...unrun.map((file) => (isZip(file) ? file : 'FILE'))];
    const failing = picks.length > 0 ? filesOf(failed).filter((file) => !isHelper(file)) : filesOf(failed);
    throw new NotGradable(
      reason.join('; '),
      [...filesOf(failed), ...printing, ...unrun],
      [...new Set([...failing, ...picks])],
    );
  }

  private refuseSeveral(candidates: readonly Candidate[], which: string): NotGradable {
    return new NotGradable(`it holds several candidates (${nameAll(candidates)})${which}`, filesOf(candidates));
  }

  /** Those that print a plan. */
  private async tryEach(candidates: readonly Candidate[], thoroughly: boolean = false): Promise<Shown[]> {
    if (candidates.length > MOST_TRIED)
      throw this.refuseSeveral([...new Set([...this.submission.first, ...candidates])], ', too many to try');
    const shown: Shown[] = [];
    for (const candidate of candidates) {
      // Nobody should have to install Go for a student's gen.go.
      const passOverHelper = (error: unknown): false => {
        if (
          error instanceof MissingTool &&
          isHelper(candidate.file) &&
          this.submission.first.some(({ file }) => !isHelper(file))
        )
          return false;
        throw error;
      };
      for (const work of this.submission.open(candidate)) {
        if (!(await this.trial.printsPlan(work, thoroughly).catch(passOverHelper))) continue;
        shown.push({ candidate, work });
        break;
      }
    }
    return shown;
  }

  private async findDoubt(
    chosen: Candidate,
    failed: readonly Candidate[],
    rivals: readonly string[],
  ): Promise<string | undefined> {
    const broken = filesOf(failed).filter((file) => !isHelper(file));
    if (broken.length > 0) return `${listed(broken)} could be a program that fails`;
    const unrun = this.submission.unrunnable.find(({ file }) => mayBeMeant(file, chosen));
    if (unrun) return unrun.advice;
    const versions = chosen.versions?.() ?? [];
    if (versions.length > 0) return `${listed(versions)} could be versions of one part`;
    if (rivals.length > 0 && lieApart([chosen.file, ...rivals]))
      return 'its programs lie in folders side by side, as those of a class do';
    // The choice is made, so one that cannot be tried costs nobody a mark.
    const [also] = await this.tryEach(this.others.filter((one) => isWorthTrying(one, chosen))).catch(() => []);
    return also && `${readableName(also.candidate.file)} prints a plan too`;
  }
}

/** The submission with its clear program as the one first choice. It throws if none is clear. */
function narrowToClearProgram(submission: Submission): Submission {
  const all = [...submission.first, ...submission.others];
  const clear = findClearProgram(submission);
  if (clear) return { ...submission, first: [clear], others: all.filter((one) => one !== clear) };
  const { unrunnable } = submission;
  const reason = [
    `it holds several candidates (${nameAll([...all, ...unrunnable])}), so none was run`,
    ...unrunnable.map(({ advice }) => advice),
  ];
  throw new NotGradable(reason.join('; '), filesOf([...all, ...unrunnable]));
}

/** Chooses what to grade, or throws NotGradable where the coach must. A lone program is not run for this. */
export async function chooseWork(submission: Submission, trial: Trial): Promise<Choice> {
  const chooser = new Chooser(trial.mayTryAll ? submission : narrowToClearProgram(submission), trial);
  return chooser.describe(await chooser.choose());
}
