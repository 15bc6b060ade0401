import type { Square } from '../../../problem/park.js';
import { button, html, isTyping } from '../dom.js';
import type { BoardViewport } from './board-viewport.js';

const LEVELS = [1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32];
const MIN_SQUARES_ACROSS = 3;

/** Zooms several viewports of one park together, and keeps them scrolled to the same position. */
export class Zoom {
  readonly element: HTMLElement;
  private levelIndex: number = 0;
  private readonly levels: readonly number[];
  private readonly viewports: readonly BoardViewport[];
  private readonly focusSquare: () => Square | undefined;
  private readonly zoomOut: HTMLButtonElement = button(
    { 'aria-label': 'Zoom out', title: 'Zoom out (−)', disabled: '' },
    () => this.step(-1),
    '−',
  );
  private readonly zoomIn: HTMLButtonElement = button(
    { 'aria-label': 'Zoom in', title: 'Zoom in (+)' },
    () => this.step(1),
    '+',
  );

  /** The first zoom step centres on the square that `focusSquare` returns. */
  constructor(size: number, viewports: readonly BoardViewport[], focusSquare: () => Square | undefined) {
    this.levels = LEVELS.filter((level) => level === 1 || size / level >= MIN_SQUARES_ACROSS);
    this.viewports = viewports;
    this.focusSquare = focusSquare;
    this.zoomIn.disabled = this.levels.length === 1;
    this.element = html('span', { class: 'joined' }, this.zoomOut, this.zoomIn);
    for (const viewport of viewports)
      viewport.onPan = () => viewports.forEach((other) => other !== viewport && other.centreOn(viewport.centre));
  }

  /** Handles a zoom key. Returns whether the key was handled. */
  press(event: KeyboardEvent): boolean {
    const by = { '+': 1, '=': 1, '-': -1 }[event.key];
    if (!by || event.ctrlKey || event.metaKey || isTyping(event)) return false;
    this.step(by);
    return true;
  }

  private step(by: number): void {
    if (!(this.levelIndex + by in this.levels)) return;
    const centre = (this.levelIndex === 0 && this.focusSquare()) || this.viewports[0].centre;
    this.levelIndex += by;
    this.zoomOut.disabled = this.levelIndex === 0;
    this.zoomIn.disabled = this.levelIndex === this.levels.length - 1;
    for (const viewport of this.viewports) {
      viewport.setZoom(this.levels[this.levelIndex]);
      viewport.centreOn(centre);
    }
  }
}
