import { blackboard } from './blackboard.js';
import { brightspace } from './brightspace.js';
import { canvas } from './canvas.js';
import { moodle } from './moodle.js';
import type { Site } from './site.js';

/** Each site parses the names that earlier sites did not match. Canvas is last, as its names are the least distinct. */
export const SITES: readonly Site[] = [moodle, blackboard, brightspace, canvas];
