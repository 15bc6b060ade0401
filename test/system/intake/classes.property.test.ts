import { holdProperties } from '../../support/class-properties.js';
import { testWith } from '../../support/tools.js';

testWith(
  'linux',
  'python3',
  'gcc',
  'g++',
  'javac',
)('in a class of real programs, everyone is there once, with their true score or none', () =>
  holdProperties([['Moodle', { size: 16, languages: ['python', 'c', 'cpp', 'java', 'javascript', 'sh'] }]]),
);
