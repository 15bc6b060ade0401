import { emitKeypressEvents, type Key } from 'node:readline';
import { ReplayScreen, type ReplayTrack } from '../report/terminal/replay-screen.js';
import type { Terminal } from './terminal.js';

export type { ReplayTrack };

const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE_SCREEN = '\x1b[?7h\x1b[?25h\x1b[?1049l';

/** Shows an interactive replay until the user quits. The first track is the plan, and any second is the reference. */
export function stepThrough(
  { paint, stdin, stdout }: Terminal,
  tracks: readonly ReplayTrack[],
  firstRex: number | undefined,
): Promise<void> {
  const screen = new ReplayScreen(paint, tracks, firstRex);
  const draw = (): void => {
    const size = { columns: stdout.columns || 80, rows: stdout.rows || 24 };
    const lines = screen.lines(size).slice(0, size.rows);
    // Each line is cleared first: clearing after a full line would take its last character.
    stdout.write(
      `\x1b[H${lines.map((line) => `\x1b[K${line}`).join('\r\n')}${lines.length < size.rows ? '\r\n\x1b[J' : ''}`,
    );
  };

  return new Promise((resolve) => {
    const leave = (): void => {
      stdin.setRawMode(false).off('keypress', press).pause();
      stdout.off('resize', draw).write(LEAVE_SCREEN);
      process.off('SIGTERM', leave);
      resolve();
    };
    const press = (_: string, { name = '', ctrl, shift }: Key): void => {
      if (name === 'q' || name === 'escape' || (ctrl && (name === 'c' || name === 'd'))) return leave();
      screen.press(name, shift);
      draw();
    };
    emitKeypressEvents(stdin);
    stdin.setRawMode(true).on('keypress', press).resume();
    stdout.on('resize', draw).write(ENTER_SCREEN);
    process.on('SIGTERM', leave);
    draw();
  });
}
