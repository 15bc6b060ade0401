import { cellOf, squareOf, type Square } from '../../../problem/park.js';
import type { Timeline } from '../../../problem/simulate/timeline.js';
import type { Picture } from './board-view.js';
import { html, svg, type Child } from '../dom.js';
import { area, label, line, marks, SHAPES, stepOff } from './svg.js';

/** With more numbers or dots than this, stepping through the hours would lag. */
const MAX_DETAIL_MARKS = 2500;

function dropMarks({ park, plan, wet, uses }: Timeline, hour: number, detailed: boolean): Child[] {
  const hourOf = (square: Square): number => wet[cellOf(park.size, square)];
  const classOf = (square: Square): string =>
    hourOf(square) > hour ? 'coming' : (uses.get(cellOf(park.size, square)) ?? '');
  const drops = (className: string, shape: string): Child =>
    marks(
      className,
      shape,
      plan.filter((square) => classOf(square) === className),
    );
  const cells = (className: string): Child =>
    area(className, park.size, (cell) => uses.has(cell) && classOf(squareOf(park.size, cell)) === className);
  if (plan.length > MAX_DETAIL_MARKS) return ['coming', 'in-time', 'wasted', 'late'].map(cells);
  const fresh = plan.filter((square) => hourOf(square) === hour);
  return [
    drops('coming', SHAPES.tile),
    drops('in-time', SHAPES.tile),
    drops('wasted', SHAPES.ring),
    drops('late', SHAPES.diamond),
    marks('fresh', SHAPES.square, fresh),
    ...(detailed ? plan : []).map((square) =>
      label(classOf(square), square, hourOf(square), hourOf(square) < 100 ? 0.5 : 0.33),
    ),
  ];
}

function routeMarks({ park, routes }: Timeline, hour: number): Child[] {
  return [...routes.values()].flatMap((route) => {
    const path = [...route, stepOff(park.size, route[route.length - 1], 0.9)];
    const now = Math.min(hour, path.length - 1);
    return [
      line('route ahead', path.slice(now)),
      line('route', path.slice(0, now + 1)),
      svg('circle', { class: 'runner', cx: path[now].column + 0.5, cy: path[now].row + 0.5, r: 0.2 }),
    ];
  });
}

/** Draws the state of a plan after `hour` hours. */
export function planPicture(timeline: Timeline, hour: number, detailed: boolean): Picture {
  const { park, rexes, shown, capturedArrival, escapingArrival } = timeline;
  const { size } = park;
  const isLoose = (cell: number): boolean => escapingArrival[cell] <= hour;
  const specks = size * size > MAX_DETAIL_MARKS ? [] : [...park.obstacles.keys()].filter(isLoose);
  return {
    ground: [
      area('loose', size, isLoose),
      area('held', size, (cell) => capturedArrival[cell] <= hour),
      marks(
        'speck',
        SHAPES.dot,
        specks.map((cell) => squareOf(size, cell)),
      ),
    ],
    marks: [...routeMarks(timeline, hour), ...dropMarks(timeline, hour, detailed)],
    rexes: rexes.map(({ escapeHour }, at) => {
      const isShown = shown.length === rexes.length || shown.includes(at);
      return `${escapeHour === null ? 'captured' : 'escaped'}${isShown ? '' : ' faded'}`;
    }),
  };
}

export function legend(): HTMLElement {
  const mark = (className: string, shape: string): Child => svg('path', { class: className, d: `M0 0${shape}` });
  const item = (text: string, ...shapes: Child[]): Child =>
    html('li', {}, svg('svg', { class: 'board', viewBox: '-.1 -.1 1.2 1.2' }, ...shapes), text);
  return html(
    'ul',
    { class: 'legend' },
    item('water, with its hour', mark('in-time', SHAPES.tile)),
    item('still to fall', mark('coming', SHAPES.tile)),
    item('too late', mark('late', SHAPES.diamond)),
    item('wasted', mark('wasted', SHAPES.ring)),
    item('obstacle', mark('obstacle', SHAPES.square)),
    item('reach of a captured T-Rex', mark('held', SHAPES.square)),
    item('reach of a T-Rex that gets out', mark('loose', SHAPES.square), mark('speck', SHAPES.dot)),
    item('its route', mark('route', 'm0 .5h1')),
  );
}
