const LONGEST_STEP_MS = 250;

/** A clock that stands still while the judge does: after Ctrl-Z, or while the machine sleeps. */
export class AwakeClock {
  /** Whether it has stood still. */
  paused: boolean = false;
  private countedMs: number = 0;
  private readAt: number = performance.now();
  private timer: NodeJS.Timeout | undefined;

  /** Calls `onTime` once `limitMs` have been counted since the start, or since `reset`. */
  constructor(limitMs: number, onTime: () => void) {
    const tick = (): void => {
      const leftMs = limitMs - this.elapsedMs();
      if (leftMs <= 0) onTime();
      else this.timer = setTimeout(tick, Math.min(leftMs, LONGEST_STEP_MS / 2));
    };
    this.timer = setTimeout(tick, Math.min(limitMs, LONGEST_STEP_MS / 2));
  }

  elapsedMs(): number {
    const now = performance.now();
    if (now - this.readAt > LONGEST_STEP_MS) this.paused = true;
    this.countedMs += Math.min(now - this.readAt, LONGEST_STEP_MS);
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
