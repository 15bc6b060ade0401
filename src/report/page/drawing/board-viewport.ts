import { describeSquare, type Park, type Square } from '../../../problem/park.js';
import { BoardView } from './board-view.js';
import { fill, html } from '../dom.js';

/** A window on a board: it zooms and scrolls, and says what is under the pointer or the cursor. */
export class BoardViewport {
  readonly element: HTMLElement;
  readonly board: BoardView;
  onSquare?: (square: Square) => void;
  /** Called when the user has scrolled it. */
  onPan?: () => void;
  /** The place in the middle of the window, or as near as the park's edges allow. It need not be whole. */
  centre: Square;
  private readonly viewport: HTMLElement;
  private readonly tip: HTMLElement = html('div', { class: 'tip', role: 'status', hidden: '' });
  private readonly describe: (square: Square) => string[];
  private described: Square | undefined;
  /** Where it was last scrolled to, which tells the user's scrolling from our own. */
  private scrolled: string = '0 0';

  constructor(park: Park, label: string, describe: (square: Square) => string[]) {
    this.describe = describe;
    this.board = new BoardView(park, label);
    this.centre = { column: (park.size - 1) / 2, row: (park.size - 1) / 2 };
    this.viewport = html('div', { class: 'viewport' }, this.board.element);
    this.element = html('div', { class: 'stage' }, this.viewport, this.tip);
    const { element } = this.board;
    element.addEventListener('pointermove', (event) => this.point(this.board.squareAt(event)));
    element.addEventListener('pointerleave', () => this.point(undefined));
    element.addEventListener('click', (event) => {
      const square = this.board.squareAt(event);
      if (square) this.onSquare?.(square);
      this.point(square);
    });
    this.viewport.addEventListener('scroll', () => this.noticeScroll());
    // A stage that was hidden has lost its place.
    new ResizeObserver(() => this.centreOn(this.centre)).observe(this.viewport);
  }

  setZoom(zoom: number): void {
    this.viewport.classList.toggle('zoomed', zoom > 1);
    this.board.setZoom(zoom);
    this.point(undefined);
  }

  centreOn(centre: Square): void {
    this.centre = centre;
    const { x, y } = this.board.onScreen(centre);
    const middle = this.middle();
    this.viewport.scrollBy(x - middle.x, y - middle.y);
    this.scrolled = this.scrollPosition();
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

  /** Marks the square that the keys work on. */
  showCursor(square: Square | undefined): void {
    this.board.showCursor(square);
    if (square) this.viewport.focus({ preventScroll: true });
    this.noticeScroll();
    this.point(square);
  }

  /** Call it when what `describe` gives has changed. */
  refreshTip(): void {
    this.point(this.described);
  }

  private scrollPosition(): string {
    return `${this.viewport.scrollLeft} ${this.viewport.scrollTop}`;
  }

  private middle(): DOMPoint {
    const { left, top } = this.viewport.getBoundingClientRect();
    return new DOMPoint(left + this.viewport.clientWidth / 2, top + this.viewport.clientHeight / 2);
  }

  private noticeScroll(): void {
    if (this.scrolled === this.scrollPosition()) return;
    this.scrolled = this.scrollPosition();
    this.centre = this.board.inPark(this.middle());
    this.point(undefined);
    this.onPan?.();
  }

  private point(square: Square | undefined): void {
    this.described = square;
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
