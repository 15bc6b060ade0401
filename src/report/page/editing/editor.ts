import { formatPlan, type Park, type Plan, type Square } from '../../../problem/park.js';
import { button, html, isOnControl, isTyping, setPressed } from '../dom.js';
import type { Draft } from './draft.js';
import { removeDrop, toggleDrop, type Edit } from './clicks.js';
import type { BoardViewport } from '../drawing/board-viewport.js';

const HELP = 'Click a square to water it in the hour shown. Click a drop that has fallen to remove it.';
const MOVES: Record<string, readonly [across: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The replay that an editor works on. */
interface EditorHost {
  readonly park: Park;
  readonly viewport: BoardViewport;
  /** Returns undefined while the text is not a valid plan. */
  plan(): Plan | undefined;
  hour(): number;
  /** Returns the most important square in the hour shown. */
  focus(): Square | undefined;
  /** Called when the draft or the mode has changed, with the hour to go to, if any. */
  refresh(hour?: number): void;
}

/** The edit mode: its buttons and keys, and the plan as text. While the mode is off, clicks do not change the plan. */
export class Editor {
  isOn: boolean = false;
  /** The square that the keyboard acts on. */
  cursor: Square = { column: 0, row: 0 };
  readonly toggle: HTMLElement = button(
    { title: 'E', 'aria-pressed': 'false' },
    () => this.setEnabled(!this.isOn),
    'Edit',
  );
  readonly bar: HTMLElement;
  readonly field: HTMLTextAreaElement = html('textarea', { rows: 8, spellcheck: 'false', 'aria-label': 'Plan' });
  private readonly draft: Draft;
  private readonly host: EditorHost;
  private readonly status: HTMLElement = html('p', { role: 'status' }, HELP);
  private readonly undo: HTMLButtonElement = button({ title: 'Ctrl+Z' }, () => this.step(-1), 'Undo');
  private readonly redo: HTMLButtonElement = button({ title: 'Ctrl+Shift+Z' }, () => this.step(1), 'Redo');
  private readonly reset: HTMLButtonElement;

  constructor(draft: Draft, host: EditorHost) {
    this.draft = draft;
    this.host = host;
    const clear = button({}, () => this.apply({ plan: [], hour: 1, message: 'The plan is empty.' }), 'Start empty');
    this.reset = button({ title: 'Back to the submitted plan' }, () => this.restore(), 'Reset');
    const buttons = html('div', { class: 'row' }, this.undo, this.redo, clear, this.reset);
    this.bar = html('div', { class: 'row edit-bar', hidden: '' }, buttons, this.status);
    this.field.addEventListener('input', () => {
      draft.change(this.field.value, true);
      this.changed(HELP);
    });
    host.viewport.onSquare = (square) => {
      if (!this.isOn) return;
      this.cursor = square;
      host.viewport.showCursor(undefined);
      this.water();
    };
    this.sync();
  }

  /** Handles an editor key. Returns whether the key was handled. */
  press(event: KeyboardEvent): boolean {
    if (isTyping(event) || event.altKey) return false;
    const { key, shiftKey } = event;
    const letter = key.toLowerCase();
    if (event.ctrlKey || event.metaKey) {
      if (letter !== 'z' && letter !== 'y') return false;
      this.step(letter === 'y' || shiftKey ? 1 : -1);
    } else if (letter === 'e') this.toggleByKey();
    else if (!this.isOn) return false;
    else if (key === 'Escape') this.setEnabled(false);
    else if (key in MOVES && !shiftKey && !(event.target instanceof HTMLInputElement)) this.move(...MOVES[key]);
    else if ((key === 'Enter' || key === ' ') && !isOnControl(event)) this.atCursor(() => this.water());
    else if (key === 'Delete' || key === 'Backspace')
      this.atCursor(() => this.apply(removeDrop(this.host.plan() ?? [], this.cursor)));
    else return false;
    return true;
  }

  private setEnabled(on: boolean): void {
    this.isOn = on;
    this.cursor = this.host.focus() ?? this.cursor;
    setPressed(this.toggle, on);
    this.bar.hidden = !on;
    this.status.textContent = HELP;
    this.host.viewport.setEditing(on);
    this.host.refresh(on ? Math.max(1, this.host.hour()) : undefined);
  }

  private toggleByKey(): void {
    this.setEnabled(!this.isOn);
    if (this.isOn) this.host.viewport.showCursor(this.cursor);
  }

  private move(across: number, down: number): void {
    const clamp = (at: number): number => Math.max(0, Math.min(this.host.park.size - 1, at));
    this.cursor = { column: clamp(this.cursor.column + across), row: clamp(this.cursor.row + down) };
    this.host.viewport.showCursor(this.cursor);
  }

  private atCursor(act: () => void): void {
    act();
    this.host.viewport.showCursor(this.cursor);
  }

  private water(): void {
    const { park, plan, hour } = this.host;
    this.apply(toggleDrop(park, plan() ?? [], this.cursor, hour()));
  }

  private apply({ plan, hour, message }: Edit): void {
    if (plan) this.draft.change(formatPlan(plan));
    this.changed(message, hour);
  }

  private restore(): void {
    this.draft.change(this.draft.submitted);
    this.changed('This is the submitted plan again.');
  }

  private step(by: -1 | 1): void {
    if (!this.draft.canStep(by)) return;
    this.draft.step(by);
    this.changed(by < 0 ? 'Undone.' : 'Redone.');
  }

  private changed(message: string, hour?: number): void {
    this.status.textContent = message;
    this.sync();
    this.host.refresh(hour);
  }

  private sync(): void {
    if (this.field.value !== this.draft.text) this.field.value = this.draft.text;
    this.undo.disabled = !this.draft.canStep(-1);
    this.redo.disabled = !this.draft.canStep(1);
    this.reset.disabled = !this.draft.isEdited;
  }
}
