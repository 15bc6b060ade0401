// Fits paragraphs to a screen: lines wrap between words, and the least important paragraphs are shortened first.
import { widthOf } from './table.js';

export interface Block {
  readonly lines: readonly string[];
  /** How many lines the block keeps, however little room there is. */
  readonly minLines: number;
  /** Blocks with the lowest importance are shortened first. */
  readonly importance: number;
}

export function truncateToWidth(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const letters = [...text].slice(0, width);
  while (widthOf(letters.join('')) >= width) letters.pop();
  return `${letters.join('')}…`;
}

/** Wraps plain text after a label, which may be coloured. Later lines are indented, and an overlong word is cut. */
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

/** Returns the first `count` lines of a wrapped paragraph, ending in an ellipsis if there were more. */
export function firstLines(lines: readonly string[], count: number, width: number): string[] {
  if (lines.length <= count) return [...lines];
  const mark = (line: string): string => `${widthOf(line) + 2 > width ? line.replace(/ +\S+$/, '') : line} …`;
  return lines.slice(0, count).map((line, at) => (at === count - 1 ? mark(line) : line));
}

/** Returns the blocks' lines in order, shortened to `height` lines if the blocks' `minLines` allow that. */
export function fitBlocks(blocks: readonly Block[], height: number, width: number): string[] {
  const counts = new Map(blocks.map((block) => [block, block.lines.length]));
  let excess = blocks.reduce((sum, { lines }) => sum + lines.length, 0) - height;
  for (const block of blocks.toReversed().toSorted((a, b) => a.importance - b.importance)) {
    const cut = Math.max(0, Math.min(excess, block.lines.length - block.minLines));
    counts.set(block, block.lines.length - cut);
    excess -= cut;
  }
  return blocks.flatMap((block) => firstLines(block.lines, counts.get(block) ?? 0, width));
}
