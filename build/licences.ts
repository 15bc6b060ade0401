import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
    string,
    string
  >;
  const files = readdirSync(folder).filter((entry) => /^(licen[cs]e|copying|thirdpartynotice)/i.test(entry));
  if (files.length === 0) throw new Error(`${name} is bundled, and has no licence file`);
  const text = files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n');
  return `## ${name} ${version} (${license})\n\n${text.replace(/^(?=.)/gm, '    ')}\n`;
}

/** The licence of each package that some of these files belong to, as Markdown. */
export function licencesOf(files: readonly string[]): string {
  const folders = files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return ['# Packages bundled in blackout-judge\n', ...new Set([...new Set(folders)].map(noticeOf).toSorted())].join(
    '\n',
  );
}
