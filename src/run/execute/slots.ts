export interface Slot {
  /** Whether anything else has run while this slot was held. */
  shared: boolean;
}

interface SlotRequest extends Slot {
  readonly alone: boolean;
  readonly grant: () => void;
}

/** Lets a number of tasks run at once, in the order in which they asked. */
export class Slots {
  private readonly count: number;
  private readonly held: Set<SlotRequest> = new Set();
  private readonly waiting: SlotRequest[] = [];

  constructor(count: number) {
    this.count = count;
  }

  /** Runs `task` when a slot is free or, with `alone`, when all are. */
  async use<Result>(alone: boolean, task: (slot: Readonly<Slot>) => Promise<Result>): Promise<Result> {
    const claim = await new Promise<SlotRequest>((resolve) => {
      const asked: SlotRequest = { alone, shared: false, grant: () => resolve(asked) };
      this.waiting.push(asked);
      this.admit();
    });
    try {
      return await task(claim);
    } finally {
      this.held.delete(claim);
      this.admit();
    }
  }

  private fits({ alone }: SlotRequest): boolean {
    const [holder] = this.held;
    return holder === undefined || (!alone && !holder.alone && this.held.size < this.count);
  }

  private admit(): void {
    while (this.waiting.length > 0 && this.fits(this.waiting[0])) {
      const [claim] = this.waiting.splice(0, 1);
      this.held.add(claim);
      if (this.held.size > 1) for (const holder of this.held) holder.shared = true;
      claim.grant();
    }
  }
}
