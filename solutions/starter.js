// A place to start: water the squares around each T-Rex in turn.
import { readFileSync } from 'node:fs';

const numbers = readFileSync(0, 'utf8').trim().split(/\s+/).map(Number);
const [size, _dropsPerHour, count] = numbers.splice(0, 3);
const taken = Array.from({ length: size }, () => numbers.splice(0, size));
const rexes = Array.from({ length: count }, () => numbers.splice(0, 2));
for (const [column, row] of rexes) taken[row][column] = 1;

const drops = [];
for (const [column, row] of rexes) {
  for (const [x, y] of [
    [column, row - 1],
    [column - 1, row],
    [column + 1, row],
    [column, row + 1],
  ]) {
    if (x < 0 || y < 0 || x >= size || y >= size || taken[y][x]) continue;
    taken[y][x] = 1;
    drops.push(`${x} ${y}`);
  }
}

console.log([drops.length, ...drops].join('\n'));
