import { stripVTControlCharacters } from 'node:util';
import stringWidth from 'string-width';

/** Plain text is measured without the library, which is slow to load. */
export function widthOf(text: string): number {
  const visible = text.includes('\x1b') ? stripVTControlCharacters(text) : text;
  return /^[ -~█░…×→✓│]*$/.test(visible) ? visible.length : stringWidth(visible);
}

/** Lines up rows of cells. `alignment` has an `l` or an `r` for each column. */
export function alignRows(rows: readonly (readonly string[])[], alignment: string): string[] {
  const widths = [...alignment].map((_, column) =>
    rows.reduce((max, row) => Math.max(max, widthOf(row[column] ?? '')), 0),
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
