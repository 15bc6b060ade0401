import { randomInt } from 'node:crypto';
import { existsSync } from 'node:fs';
import { contestNames, contestTests } from '../../jury/sets/contest.js';
import { mapParks } from '../../jury/references/map-parks.js';
import { findRecipes, makeTest, remakeTest, type GeneratedTest } from '../../jury/sets/make-test.js';
import { readManifest } from '../../jury/sets/manifest.js';
import type { ReferenceOptions } from '../../jury/references/reference.js';
import { writeSet, type SetMaker } from '../../jury/sets/write-set.js';
import { BlackoutError } from '../../problem/error.js';
import { generatePark, MAX_SEED, type Recipe } from '../../problem/generate/generate.js';
import { formatPark } from '../../problem/park.js';
import { SUBTASKS } from '../../problem/task.js';
import { formatShortList, plural, printable } from '../../problem/text.js';
import { withFileError } from '../../system/system-error.js';
import { readFolder } from '../../system/listing.js';
import { requireWritableFolder } from '../../system/write/write.js';
import type { Command } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { PROOF_FLAGS, type FlagName, type Flags } from '../flags/flags.js';
import { readProofOptions } from '../flags/flag-options.js';
import type { Terminal } from '../terminal.js';

const RECIPE_FLAGS: readonly FlagName[] = ['subtask', 'seed', 'terrain', 'placement', 'hard', 'contest', 'count'];
const PARKS_PER_SUBTASK = 10;
const MAX_LISTED_TESTS = 5;

const nameOf = ({ subtask, seed }: Recipe): string => `s${subtask}-seed${seed}`;

function firstRecipes({ subtask: chosen, seed = 1, terrain, placement }: Flags): Recipe[] {
  const subtasks = new Set(chosen ?? SUBTASKS.map(({ subtask }) => subtask));
  return [...subtasks].map((subtask) => ({ subtask, seed, terrain, placement }));
}

function rebuiltSet(manifest: string, flags: Flags, options: ReferenceOptions): SetMaker {
  const clash = RECIPE_FLAGS.find((flag) => flag in flags);
  if (clash) throw new BlackoutError(`--${clash} does not go with --manifest, which has its own recipes`);
  const entries = readManifest(manifest);
  const tests = mapParks(entries, (entry) => remakeTest(entry, options), options.signal);
  return { count: entries.length, names: entries.map(({ name }) => name), tests };
}

function contestSet(flags: Flags, options: ReferenceOptions): SetMaker {
  const clash = (['hard', 'proof-time'] as const).find((flag) => flags[flag]);
  if (clash) throw new BlackoutError(`--${clash} does not go with --contest, which chooses its own parks`);
  const { count = PARKS_PER_SUBTASK } = flags;
  const firsts = firstRecipes(flags);
  const names = firsts.flatMap(({ subtask }) => contestNames(subtask, count));
  async function* tests(): AsyncGenerator<GeneratedTest> {
    for (const first of firsts) yield* contestTests(first, count, options);
  }
  return { count: names.length, names, tests: tests() };
}

async function plainSet(folder: string, flags: Flags, options: ReferenceOptions): Promise<SetMaker> {
  const { count = PARKS_PER_SUBTASK, hard = false } = flags;
  const firsts = firstRecipes(flags);
  async function* recipes(): AsyncGenerator<Recipe> {
    for (const first of firsts) yield* findRecipes(first, count, hard, options.signal);
  }
  const tests = mapParks(recipes(), (recipe) => makeTest({ name: nameOf(recipe), recipe }, options), options.signal);
  const names: string[] = [];
  if (!hard) for await (const recipe of recipes()) names.push(nameOf(recipe));
  else if (existsSync(folder)) {
    // The hard seeds are not known yet, so any existing test at or after the first seed might be replaced.
    for (const { name } of withFileError(`read the folder ${folder}`, () => readFolder(folder))) {
      const [test, subtask, seed] = /^s(\d)-seed(\d+)(?=\.)/.exec(name) ?? [];
      if (test && firsts.some((first) => first.subtask === Number(subtask) && first.seed <= Number(seed)))
        names.push(test);
    }
  }
  return { count: count * firsts.length, names, tests };
}

async function chooseSet(folder: string, flags: Flags, options: ReferenceOptions): Promise<SetMaker> {
  if (flags.manifest) return rebuiltSet(flags.manifest, flags, options);
  return flags.contest ? contestSet(flags, options) : plainSet(folder, flags, options);
}

async function writeTests(folder: string, given: Flags, terminal: Terminal): Promise<void> {
  const flags = given.contest ? { ...given, seed: given.seed ?? randomInt(MAX_SEED + 1) } : given;
  const options = readProofOptions(flags, terminal.observer());
  requireWritableFolder(folder);
  const maker = await chooseSet(folder, flags, options);
  const { entries, giveaways } = await writeSet(folder, maker, { ...options, force: flags.force });

  for (const [reason, names] of giveaways) {
    const gives = `${plural(names.length, 'test')} ${names.length === 1 ? 'gives' : 'give'} marks away`;
    terminal.notice(`warning: ${gives}, as ${reason}: ${formatShortList(names, MAX_LISTED_TESTS)}`);
  }
  if (giveaways.size > 0) terminal.notice('for an exam, use --contest');
  const proven = entries.filter(({ proof }) => proof).length;
  const uncertified = entries.filter(({ proof }) => proof?.hours && !proof.certified).length;
  const without = uncertified > 0 ? `, ${uncertified} of them without a certificate` : '';
  terminal.print([
    `Wrote ${plural(entries.length, 'test')} to ${printable(folder)}; ${proven} proven optimal${without}.`,
    ...(flags.contest ? [`The seed is ${flags.seed}. It makes this set again, so keep it secret.`] : []),
  ]);
}

export const command: Command = {
  operands: '',
  summary: 'Print a park, or write a test set',
  flags: [...RECIPE_FLAGS, 'out', 'manifest', ...PROOF_FLAGS, 'force'],
  examples: [
    ['--subtask 3 --seed 7', 'Print a park'],
    ['--contest --out exam', 'Make a new set for an exam, from easy to hard'],
    ['--out my-tests --count 5 --hard --prove', 'Mine five hard parks for each subtask, and prove their plans'],
    ['--manifest my-tests/manifest.json --out copy', 'Rebuild a set from its recipes'],
  ],
  async run(_, flags, terminal) {
    if (flags.out) {
      await writeTests(flags.out, flags, terminal);
      return EXIT.judged;
    }
    const forSets = (['count', 'manifest', 'prove', 'contest'] as const).find((flag) => flag in flags);
    if (forSets) throw new BlackoutError(`--${forSets} makes a test set: name its folder with --out`);
    if (flags.subtask?.length !== 1)
      throw new BlackoutError('give one --subtask to print a park, or --out to write a test set');
    for await (const recipe of findRecipes(
      firstRecipes(flags)[0],
      1,
      flags.hard ?? false,
      terminal.catchInterrupts(),
    )) {
      if (flags.hard) terminal.notice(`this is seed ${recipe.seed}`);
      terminal.print([formatPark(generatePark(recipe)).trimEnd()]);
    }
    return EXIT.judged;
  },
};
