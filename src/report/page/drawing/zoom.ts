import type { Square } from '../../../problem/park.js';
import { button, html, isTyping } from '../dom.js';
import type { BoardViewport } from './board-viewport.js';

const LEVELS = [1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32];
const MIN_SQUARES_ACROSS = 3;

/** Zooms some stages of one park, and keeps them scrolled to the same place. */
export class Zoom {
  readonly element: HTMLElement;
  private at: number = 0;
  private readonly levels: readonly number[];
  private readonly stages: readonly BoardViewport[];
  private readonly interest: () => Square | undefined;
  private readonly out: HTMLButtonElement = button(
    { 'aria-label': 'Zoom out', title: 'Zoom out (−)', disabled: '' },
    () => this.step(-1),
    '−',
  );
  private readonly in: HTMLButtonElement = button(
    { 'aria-label': 'Zoom in', title: 'Zoom in (+)' },
    () => this.step(1),
    '+',
  );

  /** The first step in goes towards the square that `interest` gives. */
  constructor(size: number, stages: readonly BoardViewport[], interest: () => Square | undefined) {
    this.levels = LEVELS.filter((level) => level === 1 || size / level >= MIN_SQUARES_ACROSS);
    this.stages = stages;
    this.interest = interest;
    this.in.disabled = this.levels.length === 1;
    this.element = html('span', { class: 'joined' }, this.out, this.in);
    for (const stage of stages)
      stage.onPan = () => stages.forEach((other) => other !== stage && other.centreOn(stage.centre));
  }

  /** Gives whether the key was one of the zoom's. */
  press(event: KeyboardEvent): boolean {
    const by = { '+': 1, '=': 1, '-': -1 }[event.key];
    if (!by || event.ctrlKey || event.metaKey || isTyping(event)) return false;
    this.step(by);
    return true;
  }

  private step(by: number): void {
    if (!(this.at + by in this.levels)) return;
    const centre = (this.at === 0 && this.interest()) || this.stages[0].centre;
    this.at += by;
    this.out.disabled = this.at === 0;
    this.in.disabled = this.at === this.levels.length - 1;
    for (const stage of this.stages) {
      stage.setZoom(this.levels[this.at]);
      stage.centreOn(centre);
    }
  }
}
