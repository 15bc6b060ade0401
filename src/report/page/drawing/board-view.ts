import type { Park, Square } from '../../../problem/park.js';
import { fill, svg, type Child } from '../dom.js';
import { area, label, marks, SHAPES } from './svg.js';

/** With more squares than this across the viewport, numbers in squares are too small to read. */
const MAX_DETAILED_SQUARES = 40;

export interface Picture {
  /** The shapes that are drawn under the grid's lines. */
  readonly ground?: readonly Child[];
  readonly marks: readonly Child[];
  /** The CSS classes of each T-Rex. */
  readonly rexes: readonly string[];
}

/** An SVG drawing of a park, with a `Picture` on top. The grid, obstacles and axis labels are drawn only once. */
export class BoardView {
  readonly element: SVGSVGElement;
  private readonly park: Park;
  private readonly layers: Record<'ground' | 'marks' | 'rexes' | 'cursor', SVGGElement> = {
    ground: svg('g'),
    marks: svg('g'),
    rexes: svg('g'),
    cursor: svg('g'),
  };
  private zoom: number = 1;
  private picture: ((detailed: boolean) => Picture) | undefined;
  private drawnRexesKey: string | undefined;

  constructor(park: Park, name: string) {
    this.park = park;
    const { size } = park;
    const margin = 0.4 + size / 30;
    const outside = -0.5 - margin / 2;
    const tick = (square: Square, at: number): Child => label('tick', square, at, size / (size > 100 ? 64 : 45) + 0.08);
    const ticks = Array.from({ length: size }, (_, at) => at)
      .filter((at) => at % (size <= 10 ? 1 : size <= MAX_DETAILED_SQUARES ? 5 : size <= 150 ? 10 : 50) === 0)
      .flatMap((at) => [tick({ column: at, row: outside }, at), tick({ column: outside, row: at }, at)]);
    const lines = Array.from({ length: size + 1 }, (_, at) => `M0 ${at}h${size}M${at} 0v${size}`).join('');
    const viewBox = `${-margin} ${-margin} ${size + 2 * margin} ${size + 2 * margin}`;
    this.element = svg(
      'svg',
      { class: 'board', role: 'img', 'aria-label': name, viewBox },
      svg('rect', { class: 'ground', width: size, height: size }),
      this.layers.ground,
      svg('path', { class: 'grid', d: lines }),
      area('obstacle', size, (cell) => park.obstacles[cell] === 1),
      ...ticks,
      this.layers.marks,
      this.layers.rexes,
      this.layers.cursor,
    );
    this.setZoom(1);
  }

  /** `picture` is called again after each zoom. `detailed` says whether there is room for numbers in squares. */
  draw(picture: (detailed: boolean) => Picture): void {
    this.picture = picture;
    const { ground = [], marks: over, rexes } = picture(this.squaresAcross <= MAX_DETAILED_SQUARES);
    fill(this.layers.ground, ...ground);
    fill(this.layers.marks, ...over);
    const rexesKey = `${this.zoom} ${rexes}`;
    if (rexesKey !== this.drawnRexesKey) fill(this.layers.rexes, ...rexes.map((classes, at) => this.rex(classes, at)));
    this.drawnRexesKey = rexesKey;
  }

  setZoom(zoom: number): void {
    this.zoom = zoom;
    this.element.style.width = `${100 * zoom}%`;
    this.element.style.setProperty('--bulk', String(Math.sqrt(this.markScale)));
    this.element.classList.toggle('distant', this.squaresAcross > MAX_DETAILED_SQUARES);
    if (this.picture) this.draw(this.picture);
  }

  showCursor(square: Square | undefined): void {
    fill(this.layers.cursor, square && marks('cursor', SHAPES.square, [square]));
    this.layers.cursor.firstElementChild?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  /** Returns the centre of a square, in the coordinates of the browser's window. */
  onScreen({ column, row }: Square): DOMPoint {
    return new DOMPoint(column + 0.5, row + 0.5).matrixTransform(this.element.getScreenCTM() ?? undefined);
  }

  /** The reverse of `onScreen`. */
  inPark(point: DOMPoint): Square {
    const { x, y } = point.matrixTransform(this.element.getScreenCTM()?.inverse());
    return { column: x - 0.5, row: y - 0.5 };
  }

  /** The square under a pointer, if any. */
  squareAt({ clientX, clientY }: MouseEvent): Square | undefined {
    const position = this.inPark(new DOMPoint(clientX, clientY));
    const [column, row] = [position.column, position.row].map((at) => Math.floor(at + 0.5));
    return Math.min(column, row) >= 0 && Math.max(column, row) < this.park.size ? { column, row } : undefined;
  }

  private get squaresAcross(): number {
    return this.park.size / this.zoom;
  }

  /** The factor by which marks are enlarged, so that they stay visible in a large park. */
  private get markScale(): number {
    return Math.max(1, this.squaresAcross / MAX_DETAILED_SQUARES);
  }

  private rex(classes: string, at: number): Child {
    const start = this.park.rexes[at];
    const scale = this.squaresAcross > 15 ? 1.35 * this.markScale : 1;
    return svg(
      'g',
      { class: `rex ${classes}` },
      svg('circle', { cx: start.column + 0.5, cy: start.row + 0.5, r: 0.4 * scale, 'stroke-width': 0.1 * scale }),
      label('', start, at + 1, (0.6 - 0.1 * String(at + 1).length) * scale),
    );
  }
}
