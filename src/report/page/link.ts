// The address is #submission=NAME&test=NAME&hour=N&rex=N, so that links and the back button work from disk,
// and a link still holds when the page is written again with another ranking.

/** What a link names. Each part may be left out. */
export interface PageLocation {
  readonly submission?: string;
  readonly test?: string;
  readonly hour?: number;
  /** The T-Rex that is singled out, counted from 1. */
  readonly rex?: number;
}

/** Browsers refuse a page that changes its address about ten times a second. */
const MAX_REWRITES_A_SECOND = 8;
let rewrites: number[] = [];
let postponed: number | undefined;

export function linkTo(place: PageLocation): string {
  const parts = Object.entries(place).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(parts.map(([name, value]) => [name, String(value)]))}`;
}

export function parseLocation(hash: string): PageLocation {
  const parts = new URLSearchParams(hash.slice(1));
  const count = (name: string): number | undefined =>
    /^\d+$/.test(parts.get(name) ?? '') ? Number(parts.get(name)) : undefined;
  return {
    submission: parts.get('submission') ?? undefined,
    test: parts.get('test') ?? undefined,
    hour: count('hour'),
    rex: count('rex'),
  };
}

/** The first release's links, #3 and #3/12, give a position in the ranking and one among its tests. */
export function positionsOf(hash: string): { submission: number; test?: number } | undefined {
  const [, submission, test] = /^#(\d+)(?:\/(\d+)?)?$/.exec(hash) ?? [];
  if (submission === undefined) return undefined;
  return { submission: Number(submission), test: test === undefined ? undefined : Number(test) };
}

/** Puts a place in the address bar, with no new step in the history. */
export function replaceLocation(place: PageLocation): void {
  clearTimeout(postponed);
  const now = performance.now();
  rewrites = rewrites.filter((time) => now - time < 1000);
  if (rewrites.length < MAX_REWRITES_A_SECOND) {
    rewrites.push(now);
    try {
      history.replaceState(null, '', linkTo(place));
    } catch {
      // A page in another site's frame may not change its address, and works without that.
    }
  } else {
    const { hash } = location;
    postponed = window.setTimeout(() => location.hash === hash && replaceLocation(place), 100);
  }
}
