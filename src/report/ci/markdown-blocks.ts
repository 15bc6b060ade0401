// The parts of a Markdown document, and how to fit them into a size.
import { printable, printableLines } from '../../problem/text.js';

/** A paragraph, list, table or quotation. Its rows may be left out for want of room. */
export interface Block {
  readonly head: string;
  readonly rows?: readonly string[];
  /** The same rows with the most important first, where that is another order. */
  readonly ranked?: readonly string[];
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Text that makes no markup, link, mention or new table cell. */
export function escapeMarkdown(text: string): string {
  return printable(text)
    .trimStart()
    .replace(/[\\`*_[\]|~#!$@]|:(?=\S)|(?<=www)\.|^[-+]|(?<=^\d+)[.)](?!\S)/gi, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character]);
}

export function tableRow(cells: readonly string[]): string {
  return `| ${cells.map(escapeMarkdown).join(' | ')} |`;
}

/** `alignment` has an `l` or an `r` for each column. */
export function tableHead(header: readonly string[], alignment: string): string {
  return `${tableRow(header)}\n| ${[...alignment].map((side) => (side === 'r' ? '--:' : '---')).join(' | ')} |`;
}

export function list(title: string, items: readonly string[]): Block[] {
  return items.length > 0 ? [{ head: `### ${title}\n`, rows: items.map((item) => `- ${escapeMarkdown(item)}`) }] : [];
}

/** Somebody else's lines. The title ends any list above, which would take the indented lines for its own text. */
export function quotation(title: string, text: string): Block {
  return { head: `### ${escapeMarkdown(title)}\n`, rows: printableLines(text).replace(/^/gm, '    ').split('\n') };
}

function render(blocks: readonly Block[], mostRows: number): string {
  const texts = blocks.map(({ head, rows = [], ranked = rows }) =>
    rows.length <= mostRows
      ? [head, ...rows].join('\n')
      : [
          head,
          ...ranked.slice(0, mostRows),
          '',
          `_${rows.length - mostRows} more left out; \`--markdown\` writes them all._`,
        ].join('\n'),
  );
  return `${texts.join('\n\n')}\n`;
}

/** Over `mostBytes`, the longest blocks lose their least important rows. Empty if not even the headings fit. */
export function formatBlocks(blocks: readonly Block[], mostBytes: number): string {
  const fits = (text: string): boolean => Buffer.byteLength(text) <= mostBytes;
  const whole = render(blocks, Infinity);
  if (fits(whole)) return whole;
  let [fitting, tooMany] = [-1, Math.max(...blocks.map(({ rows = [] }) => rows.length))];
  while (tooMany - fitting > 1) {
    const middle = Math.floor((fitting + tooMany) / 2);
    if (fits(render(blocks, middle))) fitting = middle;
    else tooMany = middle;
  }
  return fitting < 0 ? '' : render(blocks, fitting);
}
