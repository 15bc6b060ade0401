const TICK_MS = 50;
const MAX_STEP_MS = 250;

/** A clock that stands still while the judge does: after Ctrl-Z, or while the machine sleeps. */
export class AwakeClock {
  /** The total time for which the clock has stood still. */
  pausedMs: number = 0;
  private countedMs: number = 0;
  private readAt: number = performance.now();
  private timer: NodeJS.Timeout | undefined;

  /** Calls `onLimit` once `limitMs` have been counted since the start, or since `reset`. */
  constructor(limitMs: number, onLimit: () => void) {
    const tick = (): void => {
      const leftMs = limitMs - this.elapsedMs();
      if (leftMs <= 0) onLimit();
      else this.timer = setTimeout(tick, Math.min(leftMs, TICK_MS));
    };
    this.timer = setTimeout(tick, Math.min(limitMs, TICK_MS));
  }

  elapsedMs(): number {
    const now = performance.now();
    if (now - this.readAt > MAX_STEP_MS) this.pausedMs += now - this.readAt;
    else this.countedMs += now - this.readAt;
    this.readAt = now;
    return this.countedMs;
  }

  reset(): void {
    this.countedMs = 0;
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
