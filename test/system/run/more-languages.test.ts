import { describe, expect } from 'vitest';
import { languageOf, loadLanguages } from '../../../src/run/languages/languages.js';
import { testWith } from '../../support/tools.js';
import { sharedClass } from '../../support/shared-class.js';
import { SAMPLE_PLAN, under, workspace } from '../../support/workspace.js';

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

const FLAGS = '--tests one --time-limit 20';
const ROUTES = [
  ['in the sandbox', ['sandbox'], sharedClass(FLAGS)],
  ['with no sandbox', [], sharedClass(`${FLAGS} --no-sandbox`)],
];

describe.each(Object.entries(LANGUAGES))('a .%s program', (extension, { tool, start = '', deep, greedy, project }) => {
  const [main, part] = Object.keys(project);
  const { emptyProgram } = languageOf(loadLanguages(), `a.${extension}`, () => start);
  const name = `work/a.${extension}`;
  const ends = (verdict) => ({ tests: [{ verdict }] });
  const cases = [
    ['of several files is found and built', project, { main, ...ends('accepted') }],
    ['recurses deeply under an awkward name', { [`my dïr/(é) it's; my-park.v2.${extension}`]: deep }, ends('accepted')],
    ['is held to the memory limit', { [name]: greedy }, ends('memory-limit')],
    [
      'has its own path in a compile error',
      { [name]: `${start}oops oops (` },
      { compileError: expect.stringMatching(`(^|[\\s"])${name}[(:"]`) },
    ],
    [
      'that is the empty one builds and ends well',
      { [name]: (start === PYPY ? start : '') + emptyProgram },
      ends('invalid'),
    ],
  ];
  for (const [where, needs, enrol] of ROUTES)
    for (const [what, files, expected] of cases) {
      const row = enrol(files);
      testWith(tool, ...needs)(`${what} ${where}`, async () => expect(await row()).toMatchObject(expected));
    }

  testWith(tool, 'sandbox')('sees an edit to a part, by its folder and by its name', async () => {
    const { json, write } = workspace();
    const verdicts = [];
    for (const target of [['work'], [`work/${main}`], [`work/${main}`, '--sandbox']])
      for (const text of [project[part], project[part].replace('4 3', '9 9')]) {
        write(under('work', { ...project, [part]: text }));
        verdicts.push((await json(['grade', ...target, ...FLAGS.split(' ')])).tests[0].verdict);
      }
    expect(verdicts).toEqual(['accepted', 'invalid', 'accepted', 'invalid', 'accepted', 'invalid']);
  });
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
