// Fits paragraphs to a screen: words wrap whole, and what matters least gives way first.
import { widthOf } from './table.js';

export interface Block {
  readonly lines: readonly string[];
  /** How many of its lines it keeps, however little room there is. */
  readonly fewest: number;
  /** Those with the lowest are shortened first. */
  readonly importance: number;
}

export function truncateToWidth(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const letters = [...text].slice(0, width);
  while (widthOf(letters.join('')) >= width) letters.pop();
  return `${letters.join('')}…`;
}

/** Plain text after a label, which may be coloured. Later lines are indented, and a word that fits no line is cut. */
export function wrap(label: string, text: string, width: number, indent: string = '  '): string[] {
  const room = width - widthOf(indent);
  const lines = [label];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const fitting = truncateToWidth(word, room);
    const last = lines[lines.length - 1];
    const longer = last === '' ? fitting : `${last} ${fitting}`;
    if (widthOf(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(indent + fitting);
  }
  return lines;
}

/** The first lines of a wrapped paragraph, with a sign if there were more. */
export function firstLines(lines: readonly string[], count: number, width: number): string[] {
  if (lines.length <= count) return [...lines];
  const mark = (line: string): string => `${widthOf(line) + 2 > width ? line.replace(/ +\S+$/, '') : line} …`;
  return lines.slice(0, count).map((line, at) => (at === count - 1 ? mark(line) : line));
}

/** The blocks in their order, in at most `height` lines if their `fewest` allow that. */
export function fitBlocks(blocks: readonly Block[], height: number, width: number): string[] {
  const counts = new Map(blocks.map((block) => [block, block.lines.length]));
  let excess = blocks.reduce((sum, { lines }) => sum + lines.length, 0) - height;
  for (const block of blocks.toReversed().toSorted((a, b) => a.importance - b.importance)) {
    const cut = Math.max(0, Math.min(excess, block.lines.length - block.fewest));
    counts.set(block, block.lines.length - cut);
    excess -= cut;
  }
  return blocks.flatMap((block) => firstLines(block.lines, counts.get(block) ?? 0, width));
}
