import { test } from 'vitest';
import { SITES } from '../../support/class-parts.js';
import { holdProperties } from '../../support/class-properties.js';

const CLASS = { size: 20, languages: ['python', 'python', 'c', 'cpp', 'java', 'javascript', 'sh'] };

test('from each site, everyone is there once, with their true score or none', () =>
  holdProperties(Object.keys(SITES).map((site) => [site, CLASS])));
