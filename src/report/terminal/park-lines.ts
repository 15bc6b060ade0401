import type { ChalkInstance } from 'chalk';
import type { Park, Plan } from '../../problem/park.js';
import { plural } from '../../problem/text.js';
import { buildTimeline } from '../../problem/simulate/timeline.js';
import { firstLines, wrap } from './fit.js';
import { gridLines, legendLines } from './frames.js';

const MAX_DRAWN_PARK_SIZE = 15;
const MAX_PLAN_LINES = 6;
const WIDTH = 80;

function planLines({ dropsPerHour }: Park, plan: Plan): string[] {
  if (plan.length === 0) return ['The plan has no drops.'];
  const words = plan.map(({ column, row }, at) =>
    at % dropsPerHour === 0 ? `[hour ${at / dropsPerHour + 1}] ${column},${row}` : `${column},${row}`,
  );
  const lines = wrap(`The plan has ${plural(plan.length, 'drop')}, as column,row:`, words.join(' '), WIDTH);
  return firstLines(lines, MAX_PLAN_LINES, WIDTH);
}

/** Draws a small park after the plan's last hour, and lists the drops. With no valid plan, draws the bare park. */
export function parkLines(paint: ChalkInstance, park: Park, plan: Plan | undefined): string[] {
  const drops = plan ? planLines(park, plan) : [];
  if (park.size > MAX_DRAWN_PARK_SIZE) return drops;
  const timeline = buildTimeline(park, plan ?? []);
  const whole = { left: 0, top: 0, width: park.size, height: park.size };
  return [...gridLines(paint, timeline, plan ? timeline.lastHour : 0, whole), ...legendLines(paint), ...drops];
}
