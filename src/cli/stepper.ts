import { emitKeypressEvents, type Key } from 'node:readline';
import type { ChalkInstance } from 'chalk';
import { tellingHour, type Timeline } from '../problem/timeline.js';
import { frameLines, legendLines } from '../report/terminal/replay.js';

const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE_SCREEN = '\x1b[?7h\x1b[?25h\x1b[?1049l';

export interface Reel {
  readonly title: string;
  timeline(onlyRex: number | undefined): Timeline;
}

/** Steps through plans on a terminal, until the user quits. `r` goes to the next reel. */
export function stepThrough(paint: ChalkInstance, reels: readonly Reel[], firstRex: number | undefined): Promise<void> {
  const { stdin, stdout } = process;
  const keys = `←/→ hour   e escape   Tab one T-Rex   ${reels.length > 1 ? 'r reference   ' : ''}↑/↓ scroll   q quit`;
  let [reel, onlyRex, scroll] = [0, firstRex, 0];
  let timeline = reels[reel].timeline(onlyRex);
  let hour = 0;

  const draw = (): void => {
    hour = Math.max(0, Math.min(timeline.lastHour, hour));
    const [heading, ...frame] = frameLines(paint, timeline, hour);
    const body = [...frame, '', ...legendLines(paint)];
    const height = Math.max(1, (stdout.rows || 24) - 2);
    scroll = Math.max(0, Math.min(scroll, body.length - height));
    const title = `${heading}   ${reels[reel].title}${onlyRex === undefined ? '' : `   T-Rex ${onlyRex + 1} only`}`;
    stdout.write(`\x1b[H${[title, ...body.slice(scroll, scroll + height), paint.dim(keys)].join('\x1b[K\r\n')}\x1b[J`);
  };
  const actions: Record<string, () => void> = {
    left: () => hour--,
    right: () => hour++,
    space: () => hour++,
    home: () => (hour = 0),
    end: () => (hour = timeline.lastHour),
    e: () => (hour = tellingHour(timeline)),
    up: () => (scroll -= 4),
    down: () => (scroll += 4),
    tab: () => {
      const next = (onlyRex ?? -1) + 1;
      timeline = reels[reel].timeline((onlyRex = next < timeline.rexes.length ? next : undefined));
    },
    r: () => (timeline = reels[(reel = (reel + 1) % reels.length)].timeline(onlyRex)),
  };

  return new Promise((resolve) => {
    const leave = (): void => {
      stdin.setRawMode(false).off('keypress', press).pause();
      stdout.off('resize', draw).write(LEAVE_SCREEN);
      process.off('SIGTERM', leave);
      resolve();
    };
    const press = (_: string, { name = '', ctrl }: Key): void => {
      if (name === 'q' || name === 'escape' || (ctrl && (name === 'c' || name === 'd'))) return leave();
      actions[name]?.();
      draw();
    };
    emitKeypressEvents(stdin);
    stdin.setRawMode(true).on('keypress', press).resume();
    stdout.on('resize', draw).write(ENTER_SCREEN);
    process.on('SIGTERM', leave);
    draw();
  });
}
