import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { MAX_PAGE_CERTIFICATE_BYTES, pageTests } from '../../../src/report/html/html-tests.js';
import { testOf } from '../../support/page-support.js';

const open = (...rexes) => `5 1 ${rexes.length}\n${'0 0 0 0 0\n'.repeat(5)}${rexes.join('\n')}`;

test('a page holds no certificate that is hidden or needless, and leaves out the largest if it must', () => {
  const noise = (bytes) => createHash('shake256', { outputLength: bytes }).update('').digest('hex');
  const tests = [0.7, 0.2, 0.3].map((share) => ({
    ...testOf('a', open('2 2'), '0'),
    certificate: noise(Math.floor(share * MAX_PAGE_CERTIFICATE_BYTES * 0.75)),
  }));
  tests.push({ ...testOf('sample'), certificate: 'needless' });
  const held = (hideReference) =>
    pageTests(tests, { hideReference, findCertificate: (one) => one.certificate }).map(
      ({ certificate }) => certificate && (certificate === 'too-large' ? certificate : 'held'),
    );
  expect(held(false)).toEqual(['too-large', 'held', 'held', undefined]);
  expect(held(true)).toEqual(Array(4).fill(undefined));
});
