// Small projects, laid out as IDEs and students lay them out. Each prints the sample's plan from three pieces, `3 1 3`,
// `2 2` and `4 3`, so every file that holds a piece matters. Sources are listed with the tools that they need.
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');

export const PROJECTS = {
  'c-make': {
    tool: 'gcc',
    files: {
      Makefile: 'all:\n\tcc *.c\n',
      'park.c': '#include <stdio.h>\n#include "pen.h"\nint main(void) { printf("3 1 3 %s %s", SECOND, third()); }',
      'pen.h': latin1('/* d\xe9but */\n#define SECOND "2 2"\nconst char *third(void);'),
      'pen.c': '#include "pen.h"\n// int main(void) { return 0; }\nconst char *third(void) { return "4 3"; }',
    },
  },
  'cpp-clion': {
    tool: 'g++',
    files: {
      'CMakeLists.txt': 'include_directories(include)',
      'src/app.cpp':
        '#include <cstdio>\n#include <park/pen.hpp>\nsigned main() { printf("%s %s ", FIRST, second()); FILE *f = fopen("data/last.dat", "r"); for (int c; (c = fgetc(f)) > 0;) putchar(c); }',
      'src/pen.cpp': utf16('#include "park/pen.hpp"\nconst char *second() { return "2 2"; }'),
      'include/park/pen.hpp': '#pragma once\n#define FIRST "3 1 3"\nconst char *second();',
      'data/last.dat': '4 3',
      'cmake-build-debug/CMakeCache.txt': '',
      'cmake-build-debug/generated.cpp': 'int main() {}',
    },
  },
  'cpp-with-c': {
    tool: 'g++',
    files: {
      'main.cpp':
        '#include <cstdio>\n#define PEN "pen.h"\n#include PEN\nextern "C" char *third();\nint main() { if (fopen("input.txt", "r")) return 1; printf("3 1 3 %s %s", SECOND, third()); }',
      // The comment ends in a Japanese letter whose second byte is a backslash.
      'pen.h': latin1('// \x95\x5c\n#define SECOND "2 2"\n'),
      'old.c': 'char *third(void) { int class = 0; return "4 3" + class; }',
      'gen.cpp': 'int main() {}',
      'input.txt': '5 2 1',
    },
  },
  'python-pycharm': {
    tool: 'python3',
    files: {
      'run.py':
        'import importlib, os\nfrom solver import core\nprint(core.first, importlib.import_module("sol" + "ver.more").second, open(os.path.join(os.path.dirname(__file__), "last" + ".dat")).read())',
      'solver/__init__.py': '',
      'solver/core.py': utf16('from util import first'),
      'solver/more.py': latin1('# \xe9t\xe9\nsecond = "2 2"'),
      'util.py': '\ufefffirst = "3 1 3"',
      'last.dat': '4 3',
      'tests/test_core.py': 'import run',
      'env/pyvenv.cfg': '',
      'env/lib/tool.py': '',
    },
  },
  'java-maven': {
    tool: 'javac',
    files: {
      'pom.xml': '<project/>',
      'src/main/java/app/App.java':
        'package app; import park.Pen; public class App { public static void main(String[] a) throws Exception { System.out.println(Pen.first() + " " + wall.second() + " " + new String(App.class.getResourceAsStream("/last.txt").readAllBytes())); } }',
      'src/main/java/app/Helpers.java': '\ufeffpackage app; class wall { static String second() { return "2 2"; } }',
      'src/main/java/park/Pen.java': latin1(
        'package park; // \xe9\npublic class Pen { public static String first() { return "3 1 3"; } }',
      ),
      'src/main/resources/last.txt': '4 3',
      'src/test/java/app/AppTest.java': 'import org.junit.Test; class AppTest {}',
    },
  },
  'rust-cargo': {
    tool: 'rustc',
    files: {
      'Cargo.toml': '[package]',
      'src/main.rs':
        'mod pen;\nfn main() { println!("{} {} {}", pen::FIRST, pen::wall::SECOND, include_str!("../last.txt")); }',
      'src/pen/mod.rs': 'pub mod wall;\npub const FIRST: &str = "3 1 3";',
      'src/pen/wall.rs': latin1('// \xe9\npub const SECOND: &str = "2 2";'),
      'last.txt': '4 3',
      'target/CACHEDIR.TAG': '',
      'target/debug/build/out.rs': 'fn main() {}',
    },
  },
  'javascript-npm': {
    tool: 'linux',
    files: {
      'package.json': '{}',
      'index.js':
        'console.log(require("./lib"), require("./lib/second.json"), require("fs").readFileSync(__dirname + "/last.dat", "utf8"))',
      'lib/index.js': utf16('module.exports = "3 1 3"'),
      'lib/second.json': '"2 2"',
      'last.dat': '4 3',
      'eslint.config.js': '',
    },
  },
  'typescript-tsc': {
    tool: 'linux',
    files: {
      'tsconfig.json': '{}',
      'src/main.ts':
        'import { readFileSync } from "node:fs"; import { second } from "./pen.js"; console.log("3 1 3", second, readFileSync(new URL("../last.dat", import.meta.url), "utf8"));',
      'src/pen.ts': 'export const second: string = "2 2";',
      'last.dat': '4 3',
      'dist/main.js': 'console.log(0)',
    },
  },
  'script-from-windows': {
    tool: 'linux',
    files: {
      solve: '#!/bin/sh\r\necho 3 1 3\r\ncat "${0%/*}/second.dat" last.dat\r\n',
      'second.dat': '2 2\n',
      'last.dat': '4 3',
    },
  },
};

/** Each way to spoil a project by changing one piece in one file. */
export function editsOf(files) {
  return Object.entries(files).flatMap(([name, content]) => {
    const bytes = Buffer.from(content);
    const encoding = bytes[0] === 0xff ? 'utf16le' : 'latin1';
    const edited = bytes.toString(encoding).replace(/1 3|2 2|4 3/, '0 0');
    return edited === bytes.toString(encoding) ? [] : [[name, Buffer.from(edited, encoding)]];
  });
}
