// What today's tools write by default. Each row has a name, the files, and 100 or the cause that its 0 must have.
// test/system runs them with this machine's compilers, and test/platforms with newer ones.
const PLAN = '"3 1 3 2 2 4 3"';

const cargo = (edition, more = '') =>
  `[package]\nname = "my-rex"\nversion = "0.1.0"\n${edition ? `edition = "${edition}"` : ''}\n${more}`;
const RUST_MAIN = `fn main() { println!(${PLAN}); }`;
export const RUST = [
  [
    'edition 2024',
    {
      'Cargo.toml': cargo(2024),
      'src/main.rs': `fn main() { if let Some(n) = Some(1) && n > 0 { println!(${PLAN}); } }`,
    },
    100,
  ],
  [
    'no edition, which means 2015',
    { 'Cargo.toml': cargo(), 'src/main.rs': `fn main() { let async = ${PLAN}; println!("{}", async); }` },
    100,
  ],
  [
    'a library',
    {
      'Cargo.toml': cargo(2021),
      'src/main.rs': 'fn main() { my_rex::run(); }',
      'src/lib.rs': `#[cfg(ONLINE_JUDGE)]\npub fn run() { println!(${PLAN}); }`,
    },
    100,
  ],
  [
    'several binaries',
    {
      'p/Cargo.toml': cargo(2021),
      'p/src/bin/a.rs': 'fn main() { oops }',
      'p/src/bin/b.rs': 'fn main() { my_rex::run(); }',
      'p/src/lib.rs': `pub fn run() { println!(${PLAN}); }`,
    },
    100,
  ],
  [
    'a dependency that it does not use',
    { 'Cargo.toml': cargo(2021, '[dependencies]\nrand = "0.8"'), 'src/main.rs': RUST_MAIN },
    100,
  ],
  [
    'a dependency',
    { 'Cargo.toml': cargo(2021, '[dependencies]\nrand = "0.8"'), 'src/main.rs': `use rand::Rng;\n${RUST_MAIN}` },
    /depends on the crate rand/,
  ],
  ['a crate and no Cargo.toml', { 'a.rs': `use proconio::input;\n${RUST_MAIN}` }, /uses the crate proconio/],
];

const goMain = (body = 'fmt.Println(plan)', imports = '"fmt"') =>
  `package main\nimport (${imports})\nfunc main() { ${body} }`;
const goPlan = (text, head = '') => `${head}\n\npackage main\nconst plan = ${text}`;
export const GO = [
  [
    'files for two systems',
    {
      'go.mod': 'module p\ngo 1.19',
      'main.go': goMain(),
      'plan_linux.go': goPlan(PLAN),
      'plan_windows.go': goPlan('"0"'),
    },
    100,
  ],
  [
    'a tag of a version',
    { 'main.go': goMain(), 'a.go': goPlan(PLAN, '//go:build !go1.99'), 'b.go': goPlan('"0"', '//go:build go1.99') },
    100,
  ],
  [
    'a part that Go ignores, and one named as old',
    { 'main.go': goMain(), 'old.go': goPlan(PLAN), '_draft.go': goPlan('"0"') },
    100,
  ],
  ['a generator beside it', { 'main.go': goMain(), 'gen.go': goMain('', ''), 'plan.go': goPlan(PLAN) }, 100],
  ['a main file that is ignored', { 'a.go': `//go:build ignore\n\n${goMain(`fmt.Println(${PLAN})`)}` }, 100],
  [
    'the loop variables of its go.mod',
    {
      'go.mod': 'module p\ngo 1.19',
      'main.go': goMain(
        `var p []*int; for i := 0; i < 2; i++ { p = append(p, &i) }; if p[0] == p[1] { fmt.Println(${PLAN}) }`,
      ),
    },
    100,
  ],
  [
    'a dependency',
    { 'go.mod': 'module p\ngo 1.19\nrequire a.test/b v1.0.0', 'main.go': goMain('b.F()', '"a.test/b"') },
    /depends on the module a\.test\/b/,
  ],
];
/** These need Go 1.22. An older one must say so. */
export const NEW_GO = [
  [
    'slices',
    { 'main.go': goMain(`_ = slices.Max([]int{1}); fmt.Println(${PLAN})`, '"fmt"; "slices"') },
    /slices needs a newer Go/,
  ],
  [
    'a range over a number',
    { 'go.mod': 'module p\ngo 1.24', 'main.go': goMain(`for range 1 { fmt.Println(${PLAN}) }`) },
    /needs Go 1\.22/,
  ],
];

const JAVA_MAIN = `void main() { System.out.println(${PLAN}); }`;
/** These need JDK 25. An older one must say so. */
export const NEW_JAVA = [
  ['a compact file with any name', { 'bob-ray 2.java': JAVA_MAIN }],
  ['a compact file named as its record', { 'Cell.java': `public record Cell(int x) {}\nint size;\n${JAVA_MAIN}` }],
  [
    'a compact file with a second class',
    { 'Main.java': 'void main() { IO.println(Pen.PLAN); }', 'Pen.java': `class Pen { static String PLAN = ${PLAN}; }` },
  ],
  ['an instance main', { 'Main.java': `public class Main { ${JAVA_MAIN} }` }],
  ['IO', { 'Main.java': `public class Main { public static void main(String[] a) { IO.println(${PLAN}); } }` }],
].map((row) => [...row, /needs JDK 25/]);

const SOLVER = `def run(): print(${PLAN})`;
export const PYTHON = [
  [
    'a package',
    { 'rex/__init__.py': '', 'rex/__main__.py': 'from .solver import run\nrun()', 'rex/solver.py': SOLVER },
    100,
  ],
  ['the files of a package', { '__main__.py': 'from . import solver\nsolver.run()', 'solver.py': SOLVER }, 100],
  [
    'a package in src',
    {
      'src/rex/__init__.py': '',
      'src/rex/__main__.py': 'from rex.a.b import run\nrun()',
      'src/rex/a/b.py': 'from ..rex import run',
      'src/rex/rex.py': SOLVER,
    },
    100,
  ],
  ['one thread for numpy', { 'a.py': `import os\nif os.environ["OPENBLAS_NUM_THREADS"] == "1": print(${PLAN})` }, 100],
  ['a missing package', { 'a.py': 'import no_such_package' }, /imports no_such_package/],
];
/** CPython has the module _statistics, and PyPy does not. */
export const PYPY = [
  [
    'a module that PyPy lacks',
    { 'main.py': '#!/usr/bin/env pypy3\nimport pen', 'pen.py': `import _statistics\nprint(${PLAN})` },
    100,
  ],
  [
    'a module that it may do without',
    { 'a.py': `#!/usr/bin/env pypy3\ntry: import _statistics\nexcept ImportError: print(${PLAN})` },
    100,
  ],
];

const C_MAIN = `#include <stdio.h>\nint main() { puts(${PLAN}); }`;
export const C = [
  [
    'extensions in capitals',
    {
      'MAIN.CPP': 'void solve();\nint main() { solve(); }',
      'SOLVER.CPP': `#include <stdio.h>\nvoid solve() { puts(${PLAN}); }`,
    },
    100,
  ],
  [
    'a header in the wrong case',
    { 'main.cpp': '#include "solver.h"', 'Solver.h': C_MAIN },
    /has Solver\.h.*letter case/,
  ],
  ['a standard header in the wrong case', { 'a.c': '#include <Stdio.h>' }, /small letters/],
  ['a backslash', { 'a.cpp': `#include <bits\\stdc++.h>\n${C_MAIN}` }, /backslash/],
  ...['"stdafx.h"', '<tchar.h>'].map((name) => [
    name,
    { 'a.cpp': `#include ${name}\n${C_MAIN}` },
    /\.h exists only in Visual Studio/,
  ]),
  ...['a.c', 'a.cpp'].map((name) => [
    `scanf_s in ${name}`,
    { [name]: '#include <stdio.h>\nint main() { int s; scanf_s("%d", &s); }' },
    /scanf_s exists only in Visual Studio/,
  ]),
];

export const CSHARP = [
  ['top-level statements', { 'a.cs': `using System;\nvar plan = ${PLAN};\nConsole.WriteLine(plan);` }],
  ['implicit usings', { 'a.cs': `class P { static void Main() { Console.WriteLine(${PLAN}); } }` }],
  ['a file-scoped namespace', { 'a.cs': 'namespace Rex;\nclass P { static void Main() {} }' }],
  ['a target-typed new', { 'a.cs': 'using System;\nclass P { static void Main() { Random r = new(); } }' }],
].map((row) => [...row, /only C# 7.*--languages/]);

export const JAVASCRIPT = [
  [
    'the judge',
    { 'a.ts': "import { solve } from 'blackout-judge';\nconsole.log(solve);" },
    /imports the package blackout-judge(?![^]*external)/,
  ],
];

/** A row's score if that is 100, and otherwise all that it says of the cause. */
export const outcomeOf = ({ score, compileError, tests, reason }) =>
  score === 100 ? 100 : (reason ?? compileError ?? `${tests[0].hints} ${tests[0].stderr}`);
