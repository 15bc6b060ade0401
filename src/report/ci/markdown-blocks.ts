// The blocks of a Markdown document, and how to fit them into a size limit.
import { printable, printableLines } from '../../problem/text.js';

/** A paragraph, list, table or quotation. Rows are omitted if the document is too large. */
export interface Block {
  readonly head: string;
  readonly rows?: readonly string[];
  /** The same rows with the most important first, if that order differs from `rows`. */
  readonly rowsByImportance?: readonly string[];
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Escapes text so that it cannot create markup, a link, a mention or a new table cell. */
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

/** Quotes untrusted text as a code block. The title ends any list above, which would absorb the indented lines. */
export function quotation(title: string, text: string): Block {
  return { head: `### ${escapeMarkdown(title)}\n`, rows: printableLines(text).replace(/^/gm, '    ').split('\n') };
}

function render(blocks: readonly Block[], maxRows: number): string {
  const texts = blocks.map(({ head, rows = [], rowsByImportance = rows }) =>
    rows.length <= maxRows
      ? [head, ...rows].join('\n')
      : [
          head,
          ...rowsByImportance.slice(0, maxRows),
          '',
          `_${rows.length - maxRows} more left out; \`--markdown\` writes them all._`,
        ].join('\n'),
  );
  return `${texts.join('\n\n')}\n`;
}

/**
 * Renders the blocks. To fit in `maxBytes`, the longest blocks lose their least important rows. Returns an empty string
 * if not even the headings fit.
 */
export function formatBlocks(blocks: readonly Block[], maxBytes: number): string {
  const fits = (text: string): boolean => Buffer.byteLength(text) <= maxBytes;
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
