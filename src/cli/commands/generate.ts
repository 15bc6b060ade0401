import { findRecipes, makeTest, remakeTest, writeSet } from '../../jury/make-set.js';
import { readManifest, type ManifestEntry } from '../../jury/manifest.js';
import { BlackoutError } from '../../problem/error.js';
import { generatePark, type Recipe } from '../../problem/generate.js';
import { formatPark } from '../../problem/park.js';
import { SUBTASKS } from '../../problem/task.js';
import { plural, printable } from '../../problem/text.js';
import { EXIT, type Command } from '../command.js';
import { PROOF_FLAGS, type FlagName, type Flags } from '../flags.js';
import { optionsOf } from '../options.js';
import type { Terminal } from '../terminal.js';

const RECIPE_FLAGS: readonly FlagName[] = ['subtask', 'seed', 'terrain', 'placement', 'hard', 'count'];
const PARKS_PER_SUBTASK = 10;

function recipesFor(subtask: number, count: number, flags: Flags, terminal: Terminal): Promise<Recipe[]> {
  const { seed = 1, terrain, placement, hard = false } = flags;
  return findRecipes({ subtask, seed, terrain, placement }, count, hard, terminal.observer());
}

async function writeTests(folder: string, flags: Flags, terminal: Terminal): Promise<ManifestEntry[]> {
  const options = { ...optionsOf(flags, terminal.observer()), force: flags.force };
  if (flags.manifest) {
    const clash = RECIPE_FLAGS.find((flag) => flag in flags);
    if (clash) throw new BlackoutError(`--${clash} does not go with --manifest, which has its own recipes`);
    return writeSet(folder, readManifest(flags.manifest), remakeTest, options);
  }
  const sources: { name: string; recipe: Recipe }[] = [];
  for (const subtask of flags.subtask ?? SUBTASKS.map((each) => each.subtask)) {
    const recipes = await recipesFor(subtask, flags.count ?? PARKS_PER_SUBTASK, flags, terminal);
    for (const recipe of recipes) sources.push({ name: `s${subtask}-seed${recipe.seed}`, recipe });
  }
  return writeSet(folder, sources, makeTest, options);
}

export const command: Command = {
  operands: '',
  summary: 'Print a park, or write a test set',
  flags: [...RECIPE_FLAGS, 'out', 'manifest', ...PROOF_FLAGS, 'force'],
  examples: [
    ['--subtask 3 --seed 7', 'Print a park'],
    ['--out my-tests --count 5 --hard --prove', 'Mine five hard parks for each subtask, and prove their plans'],
    ['--manifest my-tests/manifest.json --out copy', 'Rebuild a set from its recipes'],
  ],
  async run(_, flags, terminal) {
    if (flags.out) {
      const entries = await writeTests(flags.out, flags, terminal);
      const proven = entries.filter(({ proof }) => proof).length;
      terminal.print([`Wrote ${plural(entries.length, 'test')} to ${printable(flags.out)}; ${proven} proven optimal.`]);
      return EXIT.judged;
    }
    const forSets = (['count', 'manifest', 'prove'] as const).find((flag) => flag in flags);
    if (forSets) throw new BlackoutError(`--${forSets} makes a test set: name its folder with --out`);
    if (flags.subtask?.length !== 1)
      throw new BlackoutError('give one --subtask to print a park, or --out to write a test set');
    const [recipe] = await recipesFor(flags.subtask[0], 1, flags, terminal);
    if (flags.hard) terminal.notice(`this is seed ${recipe.seed}`);
    terminal.print([formatPark(generatePark(recipe)).trimEnd()]);
    return EXIT.judged;
  },
};
