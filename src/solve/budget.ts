/** A limit on work. It counts steps, not time, so that a park gets the same plan on every machine. */
export class Budget {
  private left: number;
  private readonly stopEarly: (() => boolean) | undefined;

  /** `stopEarly` is for contest programs, which must also watch the clock. */
  constructor(steps: number, stopEarly?: () => boolean) {
    this.left = steps;
    this.stopEarly = stopEarly;
  }

  spend(steps: number): void {
    this.left -= steps;
  }

  exhausted(): boolean {
    return this.left <= 0 || this.stopEarly?.() === true;
  }
}
