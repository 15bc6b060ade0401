import { stripVTControlCharacters } from 'node:util';

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/gu;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const visible = stripVTControlCharacters(text).replace(/\p{Mn}/gu, '');
  return [...visible].length + (visible.match(WIDE)?.length ?? 0);
}

/** Lines up rows of cells. `alignment` has an `l` or an `r` for each column. */
export function alignRows(rows: readonly (readonly string[])[], alignment: string): string[] {
  const widths = [...alignment].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[column] ?? '')), 0),
  );
  return rows.map((row) => {
    const cells = row.map((cell, column) => {
      const padding = ' '.repeat(widths[column] - widthOf(cell));
      return alignment[column] === 'r' ? padding + cell : cell + padding;
    });
    return cells.join('  ').trimEnd();
  });
}

export function paragraphs(...blocks: (readonly string[])[]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, at) => (at === 0 ? block : ['', ...block]));
}
