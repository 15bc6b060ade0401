import { describe, expect, test } from 'vitest';
import { chooseLanguage } from '../../../src/run/languages/choose-language.js';
import { languageOf, loadLanguages } from '../../../src/run/languages/languages.js';
import { Toolchains } from '../../../src/run/languages/toolchain.js';
import { host } from '../../support/fake-host.js';
import { machine } from '../../support/fake-programs.js';
import { workspace } from '../../support/workspace.js';

const PYPY = '#!/usr/bin/env pypy3\n';

function loadWith(languages) {
  return loadLanguages(workspace({ 'l.json': JSON.stringify({ languages }) }).path('l.json'));
}

describe("a user's entry", () => {
  const whole = { extensions: ['.go'], run: ['mine'] };

  test('that is whole inherits nothing, except under the seven first ids', () => {
    expect(languageOf(loadWith({ go: whole }), 'a.go')).toEqual({ name: 'go', ...whole });
    expect(languageOf(loadWith({ c: whole }), 'a.go')).toMatchObject({ name: 'C', ...whole });
  });

  test('that is partial changes only its keys', () => {
    const expected = { ...languageOf(loadLanguages(), 'a.go'), run: ['mine'] };
    expect(languageOf(loadWith({ go: { run: ['mine'] } }), 'a.go')).toEqual(expected);
  });
});

describe('a #! line', () => {
  const choose = (source, languages = {}) => {
    const { language, notes } = chooseLanguage(
      new Toolchains(loadWith(languages), false, host.tools),
      workspace({ 'a.py': source }).path('a.py'),
    );
    return [language.name, ...notes];
  };

  test('chooses PyPy only as the first line, and not over a later entry', () => {
    expect(choose(PYPY)).toEqual(['PyPy']);
    expect(choose(`\n${PYPY}`)).toEqual(['Python']);
    expect(choose('#!/home/pypy/bin/python3\n')).toEqual(['Python']);
    expect(choose(PYPY, { python: {} })).toEqual(['Python']);
  });

  test('gives way to Python, with a note, where PyPy is missing', () => {
    machine.missing = ['pypy3'];
    expect(choose(PYPY)).toEqual(['Python', expect.stringMatching(/PyPy, but ran as Python.*install PyPy/)]);
  });
});
