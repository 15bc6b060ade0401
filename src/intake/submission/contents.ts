import { join } from 'node:path';
import { languageOf, type Language } from '../../run/languages.js';
import { conventionalOf, findCandidates, isConventional, lieApart, type Candidate } from './candidates.js';
import { listed, note, NotGradable } from '../refusal.js';
import { looksLikeOutput, matchOutputs, type TestNames } from './outputs.js';

/** Where the candidates lie that a program was chosen over. Those apart from it could be other people's. */
export type Rivals = 'none' | 'beside' | 'apart';

/** What a folder's files add up to. */
export type Contents = { readonly notes: readonly string[] } & (
  | { readonly kind: 'program'; readonly program: Candidate; readonly rivals: Rivals }
  | { readonly kind: 'outputs'; readonly outputs: ReadonlyMap<string, string> }
  | { readonly kind: 'zip'; readonly zip: string }
  | { readonly kind: 'nothing' }
);

interface Knowledge {
  readonly languages: readonly Language[];
  readonly testNames: TestNames;
  /** The tests that are worth nothing. */
  readonly samples: readonly string[];
  /** Whether a file is an answer of the test set, or was written by --keep. */
  isJudges(path: string): boolean;
}

export function isZip(path: string): boolean {
  return /\.zip$/i.test(path);
}

/** The name that a source had before an editor added .txt to it, if that is what happened. */
function withoutTxt(file: string, languages: readonly Language[]): string | undefined {
  const name = file.replace(/\.txt$/i, '');
  return name !== file && languageOf(languages, name) ? name : undefined;
}

export function renamingAdvice(files: readonly string[], languages: readonly Language[]): string[] {
  return files.flatMap((file) => {
    const name = withoutTxt(file, languages);
    return name ? [`${listed([file])} looks like a program saved as text: rename it to ${listed([name])}`] : [];
  });
}

function outputNotes(others: readonly string[], doubled: readonly string[]): string[] {
  // Inputs and the stderr that --keep saves often lie beside outputs, and need no remark.
  const strays = others.filter((file) => !doubled.includes(file) && !/\.(in|err)$/i.test(file));
  return [
    ...note('matches no test', strays.filter(looksLikeOutput)),
    ...note('not used, as another file answers the same test', doubled),
    ...note(
      'not used',
      strays.filter((file) => !looksLikeOutput(file)),
    ),
  ];
}

/** Chooses what to grade among a folder's files, as a coach would, or throws if a coach would have to ask. */
export function contentsOf(
  folder: string,
  files: readonly string[],
  { languages, testNames, samples, isJudges }: Knowledge,
): Contents {
  const matches = matchOutputs(files, testNames);
  const used = new Set<string>();
  for (const { outputs } of matches.values()) for (const file of outputs.values()) used.add(file);
  const others = files.filter((file) => !used.has(file));
  const programs = findCandidates(folder, others, languages);
  const zips = others.filter(isZip);
  const advice = renamingAdvice(others, languages);

  // A program often comes with its output for the sample, or lies among the tests.
  const outputFolders = [...matches].filter(
    ([, { outputs }]) =>
      programs.length === 0 ||
      [...outputs].some(([test, file]) => !samples.includes(test) && !isJudges(join(folder, file))),
  );
  if (programs.length === 0 && outputFolders.length === 1) {
    const [[, { outputs, doubled }]] = outputFolders;
    return { kind: 'outputs', outputs, notes: [...outputNotes(others, doubled), ...advice] };
  }

  const misnamed = programs.some(({ main }) => isConventional(main))
    ? []
    : others.filter((file) => isConventional(withoutTxt(file, languages) ?? ''));
  const rivals = [
    ...programs.map(({ main }) => main),
    ...outputFolders.map(([prefix]) => `the outputs in ${prefix || './'}`),
    ...zips,
  ];
  if (rivals.length === 0) return { kind: 'nothing', notes: advice };
  if (rivals.length + misnamed.length === 1) {
    return programs.length === 1
      ? { kind: 'program', program: programs[0], rivals: 'none', notes: advice }
      : {
          kind: 'zip',
          zip: zips[0],
          notes: [
            ...note(
              'not used',
              files.filter((file) => file !== zips[0]),
            ),
            ...advice,
          ],
        };
  }
  const program = conventionalOf(programs, zips);
  if (!program) {
    const reason = `it holds several candidates (${listed([...rivals, ...misnamed])}); leave only the one to grade`;
    throw new NotGradable([reason, ...advice].join('; '), true);
  }
  const chosen = `${listed([program.main])} was chosen for its name, over ${listed(rivals.filter((rival) => rival !== program.main))}`;
  const areApart = lieApart(program, programs) || zips.length + outputFolders.length > 1;
  return { kind: 'program', program, rivals: areApart ? 'apart' : 'beside', notes: [chosen, ...advice] };
}
