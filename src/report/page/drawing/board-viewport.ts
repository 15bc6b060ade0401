import { describeSquare, type Park, type Square } from '../../../problem/park.js';
import { BoardView } from './board-view.js';
import { fill, html } from '../dom.js';

/** A view of a board that zooms and scrolls, with a tooltip for the square under the pointer or the cursor. */
export class BoardViewport {
  readonly element: HTMLElement;
  readonly board: BoardView;
  onSquare?: (square: Square) => void;
  /** Called when the user has scrolled the viewport. */
  onPan?: () => void;
  /** The position to keep in the viewport's centre, as far as the park's edges allow. It may be fractional. */
  centre: Square;
  private readonly viewport: HTMLElement;
  private readonly tip: HTMLElement = html('div', { class: 'tip', role: 'status', hidden: '' });
  private readonly describe: (square: Square) => string[];
  private tipSquare: Square | undefined;
  /** The last known scroll position, which distinguishes the user's scrolling from that of `centreOn`. */
  private lastScrollPosition: string = '0 0';

  constructor(park: Park, label: string, describe: (square: Square) => string[]) {
    this.describe = describe;
    this.board = new BoardView(park, label);
    this.centre = { column: (park.size - 1) / 2, row: (park.size - 1) / 2 };
    this.viewport = html('div', { class: 'viewport' }, this.board.element);
    this.element = html('div', { class: 'stage' }, this.viewport, this.tip);
    const { element } = this.board;
    element.addEventListener('pointermove', (event) => this.showTip(this.board.squareAt(event)));
    element.addEventListener('pointerleave', () => this.showTip(undefined));
    element.addEventListener('click', (event) => {
      const square = this.board.squareAt(event);
      if (square) this.onSquare?.(square);
      this.showTip(square);
    });
    this.viewport.addEventListener('scroll', () => this.handleScroll());
    // A viewport loses its scroll position while it is hidden.
    new ResizeObserver(() => this.centreOn(this.centre)).observe(this.viewport);
  }

  setZoom(zoom: number): void {
    this.viewport.classList.toggle('zoomed', zoom > 1);
    this.board.setZoom(zoom);
    this.showTip(undefined);
  }

  centreOn(centre: Square): void {
    this.centre = centre;
    const { x, y } = this.board.onScreen(centre);
    const middle = this.middle();
    this.viewport.scrollBy(x - middle.x, y - middle.y);
    this.lastScrollPosition = this.scrollPosition();
  }

  setEditing(editing: boolean): void {
    this.element.classList.toggle('editing', editing);
    if (editing) {
      this.viewport.tabIndex = 0;
      this.viewport.focus({ preventScroll: true });
    } else {
      this.viewport.removeAttribute('tabindex');
      this.showCursor(undefined);
    }
  }

  /** Marks the square that the keyboard acts on. */
  showCursor(square: Square | undefined): void {
    this.board.showCursor(square);
    if (square) this.viewport.focus({ preventScroll: true });
    this.handleScroll();
    this.showTip(square);
  }

  /** Updates the tooltip. Call this when the result of `describe` has changed. */
  refreshTip(): void {
    this.showTip(this.tipSquare);
  }

  private scrollPosition(): string {
    return `${this.viewport.scrollLeft} ${this.viewport.scrollTop}`;
  }

  private middle(): DOMPoint {
    const { left, top } = this.viewport.getBoundingClientRect();
    return new DOMPoint(left + this.viewport.clientWidth / 2, top + this.viewport.clientHeight / 2);
  }

  private handleScroll(): void {
    if (this.lastScrollPosition === this.scrollPosition()) return;
    this.lastScrollPosition = this.scrollPosition();
    this.centre = this.board.inPark(this.middle());
    this.showTip(undefined);
    this.onPan?.();
  }

  private showTip(square: Square | undefined): void {
    this.tipSquare = square;
    this.tip.hidden = !square;
    if (!square) return;
    const lines = this.describe(square).map((line) => html('div', {}, line));
    fill(this.tip, html('strong', {}, describeSquare(square)), ...lines);
    const { left, top, width } = this.element.getBoundingClientRect();
    const { x, y } = this.board.onScreen({ column: square.column + 0.5, row: square.row + 0.5 });
    this.tip.style.left = `${Math.max(0, Math.min(x - left + 6, width - this.tip.offsetWidth))}px`;
    this.tip.style.top = `${y - top + 10}px`;
  }
}
