import { hourOfDrop, type Square } from '../../../problem/park.js';
import { parsePark } from '../../../problem/parse-park.js';
import { plural, printable } from '../../../problem/text.js';
import { focusOf, findKeyHour } from '../../../problem/simulate/timeline.js';
import { formatMemory, formatTime } from '../../wording.js';
import { copyButton } from '../editing/clipboard.js';
import type { PageResult, PageData } from '../data.js';
import { html, preserveScroll, mutedText, type Child } from '../dom.js';
import { openDraft } from '../editing/draft.js';
import { Editor } from '../editing/editor.js';
import { parkFacts } from './labels.js';
import { replaceLocation, type PageLocation } from '../link.js';
import { Panel } from '../replay/panel.js';
import { legend } from '../drawing/plan-picture.js';
import { Player } from '../replay/player.js';
import { referenceSide } from '../replay/reference-side.js';
import { asSubmitted, judgeText, runDetails, showVerdict, type PageVerdict } from '../replay/verdict-banner.js';
import { Zoom } from '../drawing/zoom.js';

const KEYS = [
  ['← → Home End', 'Change the hour'],
  ['Space', 'Play or pause'],
  ['+ −', 'Zoom'],
  ['E', 'Start or stop editing'],
  ['← → ↑ ↓', 'While editing: move the cursor'],
  ['Shift+← Shift+→', 'While editing: change the hour'],
  ['Enter Delete', 'While editing: water the square, or remove its drop'],
  ['Ctrl+Z Ctrl+Shift+Z', 'Undo, redo'],
];

function keysCard(): Child {
  const rows = KEYS.flatMap(([keys, action]) => [
    html('dt', {}, ...keys.split(' ').map((key) => html('kbd', {}, key))),
    html('dd', {}, action),
  ]);
  return html('section', { class: 'card keys' }, html('h2', {}, 'Keys'), html('dl', {}, ...rows));
}

function textCard({ field }: Editor, park: string): Child {
  const copies = [copyButton('Copy the plan', () => field.value), copyButton('Copy the park', () => park)];
  const heading = html('h2', {}, 'The plan as text', mutedText('Type or paste. It is judged as you go.'));
  return html('section', { class: 'card text' }, heading, field, html('div', { class: 'row' }, ...copies));
}

/** A test's replay: the submitted plan, which can be edited, beside the reference. */
export function replayView(
  { tests, strict }: PageData,
  submission: string,
  attempt: PageResult,
  target: PageLocation,
  closeSignal: AbortSignal,
): Child[] {
  const { result, output } = attempt;
  const test = tests[attempt.test];
  const park = parsePark(test.park);
  const draft = openDraft(submission, test, output.text);
  const submitted = asSubmitted(park, attempt);
  let judged: PageVerdict = submitted;
  let judgedText: string | undefined;
  let onlyRex = target.rex && target.rex <= park.rexes.length ? target.rex - 1 : undefined;

  const submittedPanel = new Panel(park, false, pickRex);
  const reference = referenceSide(park, test, pickRex);
  const panels = reference ? [submittedPanel, reference.panel] : [submittedPanel];
  const banner = html('div', { role: 'status' });
  const player = new Player((hour) => {
    for (const panel of panels) panel.draw(hour);
    replaceLocation({ submission, test: test.name, hour, rex: onlyRex === undefined ? undefined : onlyRex + 1 });
  });
  const focus = (): Square | undefined => focusOf(submittedPanel.timeline, player.hour).squares[0];
  const editor = new Editor(draft, {
    park,
    viewport: submittedPanel.viewport,
    plan: () => judged.plan,
    hour: () => player.hour,
    focus,
    refresh,
  });
  const viewports = [submittedPanel.viewport, ...(reference?.viewports ?? [])];
  const zoom = new Zoom(park.size, viewports, () => (editor.isOn ? editor.cursor : focus()));

  function judgeDraft(): void {
    judgedText = draft.text;
    judged = draft.isEdited ? judgeText(park, draft.text, test.best, strict) : submitted;
    const { plan } = judged;
    showVerdict(banner, judged, draft.isEdited ? submitted : undefined);
    submittedPanel.setHeading(
      draft.isEdited ? 'Edited plan' : 'This plan',
      plan ? plural(plan.length, 'drop') : 'none to show',
    );
    submittedPanel.show(plan);
    // The list of fates is below a large board, so the main escape is repeated where it needs no scrolling.
    const escape = judged.verdict === 'partial' && submittedPanel.describeEscape();
    if (escape) banner.append(html('small', { class: 'escape' }, escape));
  }

  function refresh(hour: number = player.hour): void {
    if (judgedText !== draft.text) {
      // The verdict above the board changes its length, and the board must not move between two clicks.
      banner.style.minHeight = editor.isOn && judged.plan ? `${banner.offsetHeight}px` : '';
      preserveScroll(
        document.activeElement === editor.field ? editor.field : submittedPanel.viewport.element,
        judgeDraft,
      );
    }
    const nextDrop = editor.isOn ? hourOfDrop(park, judged.plan?.length ?? 0) : 0;
    player.setLength(Math.max(nextDrop, ...panels.map(({ timeline }) => timeline.lastHour)), hour);
  }

  function showRex(hour?: number): void {
    for (const panel of panels) panel.filterToRex(onlyRex);
    refresh(hour ?? (judged.plan ? findKeyHour(submittedPanel.timeline) : 0));
  }

  function pickRex(rex: number): void {
    onlyRex = rex === onlyRex ? undefined : rex;
    showRex();
  }

  judgeDraft();
  showRex(target.hour);
  const press = (event: KeyboardEvent): void => {
    if ([editor, player, zoom].some((control) => control.press(event))) event.preventDefault();
  };
  document.addEventListener('keydown', press, { signal: closeSignal });
  closeSignal.addEventListener('abort', () => player.pause());

  const facts = [...parkFacts(park), formatTime(result), formatMemory(result)].filter(Boolean);
  const controls = html('div', { class: 'row controls' }, ...player.controls, zoom.element, editor.toggle);
  return [
    html('h1', {}, printable(test.name), mutedText(facts.join(' · '))),
    banner,
    runDetails(result),
    html('div', { class: 'card player' }, controls, editor.bar),
    html(
      'div',
      { class: 'boards' },
      legend(),
      html('div', { class: 'panels' }, submittedPanel.element, reference?.element),
    ),
    html('div', { class: 'columns' }, textCard(editor, test.park), keysCard()),
  ];
}
