import { excerptOf, type Excerpt } from '../../problem/excerpt.js';
import { assess } from '../../problem/judge.js';
import { formatPlan, type Park, type Plan, type Square } from '../../problem/park.js';
import { parsePark } from '../../problem/parse-park.js';
import { formatScore, isValid, type Verdict } from '../../problem/score.js';
import { countRexes, plural } from '../../problem/text.js';
import { tellingHour } from '../../problem/timeline.js';
import { classOf, formatMemory, formatTime, VERDICT_MARKS } from '../wording.js';
import { SHAPES } from './board.js';
import type { Attempt, PageTest } from './data.js';
import { button, fill, html, svg, type Child } from './dom.js';
import { Panel } from './panel.js';
import { Player } from './player.js';

/** A judged plan: the submitted one, or the one in the editor. */
interface Shown {
  readonly verdict: Verdict;
  readonly score: number;
  readonly message: string;
  readonly warnings: readonly string[];
  readonly plan?: Plan;
  readonly excerpt?: Excerpt;
}

function legend(): HTMLElement {
  const mark = (className: string, shape: string): Child => svg('path', { class: className, d: `M0 0${shape}` });
  const item = (words: string, ...marks: Child[]): Child =>
    html('li', {}, svg('svg', { class: 'board', viewBox: '-.1 -.1 1.2 1.2' }, ...marks), words);
  return html(
    'ul',
    { class: 'legend' },
    item('water, with its hour', mark('in-time', SHAPES.tile)),
    item('still to fall', mark('coming', SHAPES.tile)),
    item('too late', mark('late', SHAPES.diamond)),
    item('wasted', mark('wasted', SHAPES.ring)),
    item('obstacle', mark('obstacle', SHAPES.square)),
    item('reach of a captured T-Rex', mark('held', SHAPES.square)),
    item('reach of one that gets out', mark('loose', SHAPES.square), mark('speck', SHAPES.dot)),
    item('its route', mark('route', 'm0 .5h1')),
  );
}

function excerptBlock({ firstLine, faultLine, lines }: Excerpt): HTMLElement {
  const numbered = lines.map((line, at) =>
    html(firstLine + at === faultLine ? 'mark' : 'span', {}, `${String(firstLine + at).padStart(4)} │ ${line}`),
  );
  return html('pre', { class: 'excerpt' }, ...numbered);
}

function judgeText(park: Park, text: string, best: number, strict: boolean): Shown {
  const { assessment, plan, faultLine } = assess(park, text, best, { strict });
  const message = [assessment.message, ...assessment.hints].join('; ');
  return { ...assessment, message, plan, excerpt: faultLine === undefined ? undefined : excerptOf(text, faultLine) };
}

function toggled(plan: Plan, square: Square): Plan {
  const others = plan.filter(({ column, row }) => column !== square.column || row !== square.row);
  return others.length < plan.length ? others : [...plan, square];
}

/** A test's replay: the submitted plan, which can be edited, beside the reference. */
export function replayView(
  test: PageTest,
  { result, output }: Attempt,
  strict: boolean,
  leaving: AbortSignal,
): Child[] {
  const park = parsePark(test.park);
  const planOf = (text: string): Plan | undefined => assess(park, text, 0).plan;
  const submitted: Shown = {
    ...result,
    plan: isValid(result.verdict) ? planOf(output.text) : undefined,
    excerpt: result.verdict === 'invalid' ? output.excerpt : undefined,
  };
  let shown = submitted;
  let onlyRex: number | undefined;

  const onRex = (rex: number): void => {
    onlyRex = rex === onlyRex ? undefined : rex;
    refresh(true);
  };
  const own = new Panel(park, false, {
    onRex,
    onSquare: (square) => edit(formatPlan(toggled(planOf(editor.value) ?? [], square))),
  });
  const reference =
    test.reference === null ? undefined : { panel: new Panel(park, true, { onRex }), plan: planOf(test.reference) };
  const panels = reference ? [own, reference.panel] : [own];
  const player = new Player((hour) => panels.forEach((panel) => panel.draw(hour)), leaving);
  const banner = html('div', { role: 'status' });
  const editor = html('textarea', { rows: 8, spellcheck: 'false', 'aria-label': 'Plan' }, output.text);

  function refresh(seekEscape: boolean): void {
    own.show(shown.plan, onlyRex);
    reference?.panel.show(reference.plan, onlyRex);
    const { verdict, score, message, warnings, excerpt, plan } = shown;
    banner.className = `card verdict ${classOf(verdict)}`;
    const headline = html('strong', {}, `${VERDICT_MARKS[classOf(verdict)]} ${verdict} ${formatScore(score)}%`);
    fill(
      banner,
      headline,
      html('span', {}, message),
      excerpt && excerptBlock(excerpt),
      ...warnings.map((warning) => html('small', {}, `warning: ${warning}`)),
    );
    fill(
      own.heading,
      shown === submitted ? 'This plan' : 'Edited plan',
      html('span', { class: 'quiet' }, plan ? plural(plan.length, 'drop') : 'none to show'),
    );
    const hour = seekEscape ? (plan ? tellingHour(own.timeline) : 0) : player.hour;
    player.setLength(Math.max(...panels.map(({ timeline }) => timeline.lastHour)), hour);
  }

  function edit(text: string): void {
    if (editor.value !== text) editor.value = text;
    shown = judgeText(park, text, test.best, strict);
    refresh(false);
  }

  const reset = (): void => {
    editor.value = output.text;
    shown = submitted;
    refresh(true);
  };
  editor.addEventListener('input', () => edit(editor.value));
  if (reference)
    fill(
      reference.panel.heading,
      'Reference',
      html(
        'span',
        { class: 'quiet' },
        `captures ${test.best}, ${test.optimal ? 'proven optimal' : 'not proven optimal'}`,
      ),
    );
  own.element.classList.add('editable');
  refresh(true);

  const facts = [
    `${park.size} × ${park.size}`,
    `${plural(park.dropsPerHour, 'drop')} an hour`,
    countRexes(park.rexes.length),
    formatTime(result),
    formatMemory(result),
  ];
  return [
    html('h1', {}, test.name, html('span', { class: 'facts' }, facts.filter(Boolean).join(' · '))),
    banner,
    player.element,
    html('div', { class: 'panels' }, ...panels.map(({ element }) => element)),
    legend(),
    html(
      'section',
      { class: 'card editor' },
      html('h2', {}, 'Try a plan'),
      html(
        'p',
        { class: 'quiet' },
        'Paste or type a plan, or click squares of the first board to add and remove drops. It is judged as you go.',
      ),
      editor,
      html(
        'div',
        { class: 'buttons' },
        button({}, reset, 'Back to the submitted plan'),
        button({}, () => edit(formatPlan([])), 'Start empty'),
      ),
    ),
  ];
}
