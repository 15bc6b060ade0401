// Parks whose scores are easy to work out.

/** Holds the loose T-Rexes of `pens`. */
export const SHUT = '1\n4 1\n';
/** The same, with a warning. */
export const SHUT_ON_ONE_LINE = '1 4 1\n';
/** Captures only the T-Rexes that are walled in. */
export const IDLE = '0\n';

/** A park in which some T-Rexes are walled in, and the others share one way out. With one T-Rex, it fits subtask 1. */
export function pens(walled, loose, dropsPerHour = 1) {
  const wall = '1 1 1 1 1\n';
  const rexes = '1 1\n'.repeat(walled) + '3 1\n'.repeat(loose);
  return `5 ${dropsPerHour} ${walled + loose}\n${wall}1 0 1 0 0\n${wall.repeat(3)}${rexes}`;
}

/** The files of the test set `set`, from its parks by name. */
export function setOfPens(parks) {
  return Object.fromEntries(
    Object.entries(parks).flatMap(([name, park]) => [
      [`set/${name}.in`, park],
      [`set/${name}.ans`, SHUT],
    ]),
  );
}
