import { describe, expect, test } from 'vitest';
import { chooseLanguage } from '../../src/run/languages/choose-language.js';
import { languageOf, loadLanguages } from '../../src/run/languages/languages.js';
import { Toolchains } from '../../src/run/languages/toolchain.js';
import { SWEEP, testWith } from '../support/tools.js';
import { SAMPLE_PLAN, workspace } from '../support/workspace.js';

const PLAN = JSON.stringify(SAMPLE_PLAN);
const PASCAL_PLAN = `'3'#10'1 3'#10'2 2'#10'4 3'#10`;
const PYPY = '#!/usr/bin/env pypy3\n';
const go = (body, rest = '') => `package main\nimport "fmt"\n${rest}\nfunc main() { ${body}; fmt.Print(${PLAN}) }`;
const csharp = (body, rest = '') =>
  `class P { ${rest} static void Main() { ${body}; System.Console.Write(${PLAN}); } }`;

/** `deep` needs far more than the usual 8 MB of stack. `project` has its main file first, and the plan in its second. */
const LANGUAGES = {
  pas: {
    tool: 'fpc',
    deep: `function f(n: longint): longint; begin if n = 0 then f := 0 else f := f(n - 1) xor n end;
      begin {$if defined(ONLINE_JUDGE) and defined(EVAL)} if f(1000000) >= 0 then write(${PASCAL_PLAN}) {$endif} end.`,
    greedy: 'var p: pointer; begin repeat getmem(p, 1000000); fillchar(p^, 1000000, 1) until false end.',
    project: {
      'park.pas': 'uses Math, Plans; begin write(plan) end.',
      'plans.pas': `unit Plans; interface const plan = ${PASCAL_PLAN}; implementation end.`,
      'plans.ppu': 'stale',
      'plans.o': 'stale',
    },
  },
  ml: {
    tool: 'ocamlopt',
    deep: `let rec f n = if n = 0 then 0 else 1 + f (n - 1)\nlet () = if f 2000000 > 0 then print_string ${PLAN}`,
    greedy: 'let rec f l = f (Array.make 100000 1 :: l)\nlet () = f []',
    project: {
      'park.ml': 'open Alpha\nlet () = ignore (Str.regexp "a"); print_string plan',
      'zetaPlan.ml': `let plan = ${PLAN}`,
      'alpha.ml': 'let plan = ZetaPlan.plan',
      'alpha.mli': 'val plan : string',
      'alpha.cmi': 'stale',
      'zetaPlan.cmx': 'stale',
      'zetaPlan.o': 'stale',
      'test_broken.ml': 'oops (',
    },
  },
  go: {
    tool: 'go',
    start: 'package main\n',
    deep: go('f(1000000)', 'func f(n int) int { if n == 0 { return 0 }; return 1 + f(n-1) }'),
    greedy: go(
      'var l [][]int; for len(l) >= 0 { a := make([]int, 1e5); for i := range a { a[i] = 1 }; l = append(l, a) }',
    ),
    project: {
      'park.go': 'package main\nfunc main() { show() }',
      'inner/plans/plans.go': `package plans\nconst Plan = ${PLAN}`,
      '_show.go': 'package main\nimport ("fmt"; "a.test/park/inner/plans")\nfunc show() { fmt.Print(plans.Plan) }',
      'park_test.go': 'package main\nimport "testing"\nfunc TestA(t *testing.T) {}',
      'go.mod': 'module a.test/park\n\ngo 1.99.1\n',
    },
  },
  cs: {
    tool: 'mcs',
    deep: csharp(
      '\n#if ONLINE_JUDGE && EVAL\nF(1000000); System.Numerics.BigInteger.Pow(2, 99);\n#else\nreturn;\n#endif\n',
      'static int F(int n) { return n == 0 ? 0 : 1 + F(n - 1); }',
    ),
    greedy: csharp('var l = new System.Collections.ArrayList(); while (l != null) l.Add(new string((char)1, 99999))'),
    project: {
      'Park.cs':
        'namespace A.B { class Park { class C {} static void Main() { System.Console.Write(Helper.Get()); } } }',
      'Parts/texts.cs': `class Plans { public static string Plan = ${PLAN}; }`,
      'Helper.cs': 'class Helper { public static string Get() => Plans.Plan; static void Main() {} }',
    },
  },
  py: {
    tool: 'pypy3',
    start: PYPY,
    deep: `${PYPY}import sys, __pypy__\nsys.setrecursionlimit(10**6)\nf = lambda n: n and 1 + f(n - 1)\nf(50000)\nprint(${PLAN})`,
    greedy: `${PYPY}l = []\nwhile True: l.append([1] * 100000)`,
    project: { 'park.py': `${PYPY}import __pypy__, plans\nprint(plans.plan)`, 'plans.py': `plan = ${PLAN}` },
  },
};

const inFolder = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`work/${name}`, text]));

describe.each(Object.entries(LANGUAGES))('a .%s program', (extension, { tool, start = '', deep, greedy, project }) => {
  for (const route of [['--sandbox'], ...(SWEEP ? [[]] : [])]) {
    const where = route.length > 0 ? 'in the sandbox' : 'with no sandbox';
    const testHere = testWith(tool, ...(route.length > 0 ? ['sandbox'] : []));
    const flags = [...route, '--time-limit', '20'];
    const judge = (name, source) => workspace({ [name]: source }).judged([name, ...flags]);
    const [main, part] = Object.keys(project);

    testHere(`of several files is found and built ${where}`, async () => {
      const report = await workspace(inFolder(project)).json(['grade', 'work', '--tests', 'one', ...flags]);
      expect(report).toMatchObject({ main, tests: [{ verdict: 'accepted' }] });
    });

    testHere(`recurses deeply under an awkward name ${where}`, async () => {
      expect(await judge(`my dïr/(é) it's; my-park.v2.${extension}`, deep)).toMatchObject({ verdict: 'accepted' });
    });

    if (!SWEEP) continue;

    testHere(`sees an edit to a part ${where}`, async () => {
      const { blackout, judged, write } = workspace(inFolder(project));
      for (const target of ['work', `work/${main}`]) {
        write(inFolder(project));
        expect(await judged([target, ...flags])).toMatchObject({ verdict: 'accepted' });
        write(inFolder({ [part]: project[part].replace('4 3', '9 9') }));
        const { stdout, stderr } = await blackout(['grade', target, '--tests', 'one', ...flags]);
        expect(stdout + stderr).toMatch(/ 0 \/ 100|no plan is printed/);
      }
    });

    testHere(`is held to the memory limit ${where}`, async () => {
      expect(await judge(`a.${extension}`, greedy)).toMatchObject({ verdict: 'memory-limit' });
    });

    testHere(`has its own path in a compile error ${where}`, async () => {
      const name = `work/a.${extension}`;
      const { stdout } = await workspace({ [name]: `${start}oops oops (` }).blackout([
        'grade',
        name,
        '--tests',
        'one',
        ...flags,
      ]);
      expect(stdout).toMatch(new RegExp(`compile-error[^]*[\\s"]${name}[(:"]`));
    });

    testHere(`that is the empty one builds and ends well ${where}`, async () => {
      const { emptyProgram } = languageOf(loadLanguages(), `a.${extension}`, () => start);
      const { verdict } = await judge(`Empty.${extension}`, (start === PYPY ? start : '') + emptyProgram);
      expect(verdict).not.toMatch(/error|limit/);
    });
  }
});

testWith('mcs')('a second version of a C# class is not its importer', async () => {
  const version = `class Park { static void Main() { new Park(); System.Console.Write(${PLAN}); } }`;
  const { judged } = workspace({ 'Park.cs': version, 'Park2.cs': version });
  expect(await judged(['Park2.cs', '--time-limit', '20'])).toMatchObject({ verdict: 'accepted' });
});

testWith('fpc', 'go')('a unit or a package alone is a compile error', async () => {
  const { judged } = workspace({ 'a.pas': 'unit a; interface implementation end.', 'a.go': 'package a' });
  for (const name of ['a.pas', 'a.go']) expect(await judged([name])).toMatchObject({ verdict: 'compile-error' });
});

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
  const choose = (source, languages) => {
    const { language, notes } = chooseLanguage(
      new Toolchains(loadWith(languages), false),
      workspace({ 'a.py': source }).path('a.py'),
    );
    return [language.name, ...notes];
  };
  const installed = { pypy: { tool: { commands: [process.execPath], probe: ['--version'] } } };

  test('chooses PyPy only as the first line, and not over a later entry', () => {
    expect(choose(PYPY, installed)).toEqual(['PyPy']);
    expect(choose(`\n${PYPY}`, installed)).toEqual(['Python']);
    expect(choose('#!/home/pypy/bin/python3\n', installed)).toEqual(['Python']);
    expect(choose(PYPY, { ...installed, python: {} })).toEqual(['Python']);
  });

  test('gives way to Python, with a note, where PyPy is missing', () => {
    const tool = { commands: ['no-such-pypy'], probe: ['-V'], install: 'get it' };
    expect(choose(PYPY, { pypy: { tool } })).toEqual([
      'Python',
      expect.stringMatching(/PyPy, but ran as Python.*get it/),
    ]);
  });
});
