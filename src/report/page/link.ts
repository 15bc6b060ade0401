// The URL's fragment is #submission=NAME&test=NAME&hour=N&rex=N, so that links and the back button work from disk, and
// a link stays valid when the page is regenerated with another ranking.

/** The target of a link. */
export interface PageLocation {
  readonly submission?: string;
  readonly test?: string;
  readonly hour?: number;
  /** The T-Rex that is singled out, counted from 1. */
  readonly rex?: number;
}

/** Browsers refuse a page that changes its address about ten times a second. */
const MAX_REWRITES_PER_SECOND = 8;
let rewriteTimes: number[] = [];
let retryTimer: number | undefined;

export function linkTo(target: PageLocation): string {
  const params = Object.entries(target).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(params.map(([name, value]) => [name, String(value)]))}`;
}

export function parseLocation(hash: string): PageLocation {
  const params = new URLSearchParams(hash.slice(1));
  const count = (name: string): number | undefined =>
    /^\d+$/.test(params.get(name) ?? '') ? Number(params.get(name)) : undefined;
  return {
    submission: params.get('submission') ?? undefined,
    test: params.get('test') ?? undefined,
    hour: count('hour'),
    rex: count('rex'),
  };
}

/** Parses the first release's links, #3 and #3/12: an index in the ranking, and one in that submission's tests. */
export function positionsOf(hash: string): { submission: number; test?: number } | undefined {
  const [, submission, test] = /^#(\d+)(?:\/(\d+)?)?$/.exec(hash) ?? [];
  if (submission === undefined) return undefined;
  return { submission: Number(submission), test: test === undefined ? undefined : Number(test) };
}

/** Puts a location in the address bar, without adding an entry to the history. */
export function replaceLocation(target: PageLocation): void {
  clearTimeout(retryTimer);
  const now = performance.now();
  rewriteTimes = rewriteTimes.filter((time) => now - time < 1000);
  if (rewriteTimes.length < MAX_REWRITES_PER_SECOND) {
    rewriteTimes.push(now);
    try {
      history.replaceState(null, '', linkTo(target));
    } catch {
      // A page in another site's frame may not change its address, and works without that.
    }
  } else {
    const { hash } = location;
    retryTimer = window.setTimeout(() => location.hash === hash && replaceLocation(target), 100);
  }
}
