// judge/export/statement.md holds the text: paragraphs, `## headings`, and formulas between dollar signs.
import { subtaskNumbered } from '../problem/task.js';
import { packageText } from '../system/package.js';
import { formatPdf, type Paragraph } from './pdf.js';
import type { Task } from './exported-task.js';

const TITLE = 'Blackout';
const HEADINGS = ['Subtask', 'Points', 'S', 'W', 'T'];

function subtaskRows({ groups }: Task): number[][] {
  return groups.flatMap(({ subtask, points }) => {
    if (subtask === null) return [];
    const { size, dropsPerHour, rexes } = subtaskNumbered(subtask);
    return [[subtask, points, size, dropsPerHour, rexes]];
  });
}

function rules(task: Task): string {
  const weights =
    subtaskRows(task).length > 0
      ? 'The tests of a subtask share its points equally.'
      : 'All the tests weigh the same, and together are worth 100 points.';
  return `${packageText('judge', 'export', 'statement.md')}\n${weights}`;
}

/** The statement in LaTeX for problemtools, which adds the limits and the sample itself. */
export function statementTex(task: Task): string {
  const rows = subtaskRows(task).map((row) => `${row.join(' & ')} \\\\\n`);
  const table = `\\begin{tabular}{rrrrr}\n${HEADINGS.join(' & ')} \\\\\n\\hline\n${rows.join('')}\\end{tabular}\n`;
  const text = rules(task)
    .replace(/^## (.+)$/gm, '\\section*{$1}')
    .replaceAll('×', '\\times');
  return `\\problemname{${TITLE}}\n\n${text}\n\n${rows.length > 0 ? table : ''}`;
}

function paragraphs(task: Task): Paragraph[] {
  const rows = subtaskRows(task);
  const table = [HEADINGS, ...rows].map((row) => row.map((cell) => String(cell).padStart(7)).join(' ')).join('\n');
  const blocks = rules(task).replaceAll('$', '').split('\n\n');
  return [
    { style: 'title', text: TITLE },
    {
      style: 'text',
      text: `Limits: ${task.timeLimitSeconds} s and ${task.memoryLimitMb} MB. Read standard input, and write standard output.`,
    },
    ...blocks.map((text): Paragraph => {
      return text.startsWith('## ') ? { style: 'heading', text: text.slice(3) } : { style: 'text', text };
    }),
    ...(rows.length > 0 ? [{ style: 'code', text: table } as const] : []),
    { style: 'heading', text: 'Sample input' },
    { style: 'code', text: task.sample.input.trimEnd() },
    { style: 'heading', text: 'Sample output' },
    { style: 'code', text: task.sample.answer.trimEnd() },
  ];
}

export function statementPdf(task: Task): string {
  return formatPdf(paragraphs(task));
}

export function statementMarkdown(task: Task): string {
  const blocks = paragraphs(task).map(({ style, text }) => {
    return { title: `# ${text}`, heading: `## ${text}`, text, code: `\`\`\`\n${text}\n\`\`\`` }[style];
  });
  return `${blocks.join('\n\n')}\n`;
}
