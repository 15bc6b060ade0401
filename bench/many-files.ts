// Classes in which each student hands in a library of many files beside the program.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './measure.js';

interface Shape {
  readonly name: string;
  /** The program's name, and its text. It prints the one plan that `writeTinySet` asks for. */
  readonly main: readonly [string, string];
  /** A file of the library, which uses the one before it. */
  module(index: number, previous: number): readonly [string, string];
}

const STUDENTS = 2;
const PARK = '5 1 2\n1 1 1 1 1\n1 0 1 0 0\n1 1 1 1 1\n1 1 1 1 1\n1 1 1 1 1\n1 1\n3 1\n';

export const SHAPES: readonly Shape[] = [
  {
    name: 'Python',
    main: ['main.py', 'import vendor\nprint("1 4 1")\n'],
    module: (index, previous) => [`m${index}.py`, `import vendor\nimport vendor.m${previous}\n`],
  },
  {
    name: 'C++',
    main: ['main.cpp', '#include <cstdio>\n#include "vendor/m0.h"\nint main() { puts("1 4 1"); }\n'],
    // The compiler takes a moment for each source, which would hide the judge's own time. So most are headers.
    module: (index, previous) => [
      `m${index}.${index % 20 === 19 ? 'cpp' : 'h'}`,
      `#include "m${previous % 10}.h"\n`.repeat(Math.sign(index)) + `int f${index}();\n`,
    ],
  },
  {
    name: 'Java',
    main: ['Main.java', 'public class Main { public static void main(String[] a) { System.out.println("1 4 1"); } }\n'],
    module: (index, previous) => [`M${index}.java`, `package vendor;\nclass M${index} { M${previous} previous; }\n`],
  },
];

/** Writes a set of one small test, so that running the programs takes little of the time. Gives its folder. */
export function writeTinySet(): string {
  const folder = join(scratch, 'tiny');
  mkdirSync(folder);
  writeFileSync(join(folder, 'a.in'), PARK);
  writeFileSync(join(folder, 'a.ans'), '1\n4 1\n');
  return folder;
}

/** Writes a class in which each library has this many files, and gives its folder. */
export function writeManyFiles({ name, main: [file, text], module }: Shape, files: number): string {
  const folder = join(scratch, `${name}-${files}`);
  for (let student = 0; student < STUDENTS; student++) {
    const home = join(folder, `student${student}`);
    mkdirSync(join(home, 'vendor'), { recursive: true });
    // The blank lines keep one student's build from serving the next.
    writeFileSync(join(home, file), text + '\n'.repeat(student));
    for (let index = 0; index < files; index++) {
      const [moduleFile, moduleText] = module(index, Math.max(index - 1, 0));
      writeFileSync(join(home, 'vendor', moduleFile), moduleText);
    }
  }
  return folder;
}
