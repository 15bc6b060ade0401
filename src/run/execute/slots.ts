export interface Slot {
  /** Whether anything else has run while this slot was held. */
  shared: boolean;
}

interface SlotRequest extends Slot {
  readonly alone: boolean;
  readonly grant: () => void;
}

/** A semaphore: it lets up to `count` tasks run at once, in the order in which they asked. */
export class Slots {
  private readonly count: number;
  private readonly held: Set<SlotRequest> = new Set();
  private readonly waiting: SlotRequest[] = [];

  constructor(count: number) {
    this.count = count;
  }

  /** Runs `task` when a slot is free or, with `alone`, when all are. */
  async use<Result>(alone: boolean, task: (slot: Readonly<Slot>) => Promise<Result>): Promise<Result> {
    const request = await new Promise<SlotRequest>((resolve) => {
      const created: SlotRequest = { alone, shared: false, grant: () => resolve(created) };
      this.waiting.push(created);
      this.admit();
    });
    try {
      return await task(request);
    } finally {
      this.held.delete(request);
      this.admit();
    }
  }

  private fits({ alone }: SlotRequest): boolean {
    const [holder] = this.held;
    return holder === undefined || (!alone && !holder.alone && this.held.size < this.count);
  }

  private admit(): void {
    while (this.waiting.length > 0 && this.fits(this.waiting[0])) {
      const [request] = this.waiting.splice(0, 1);
      this.held.add(request);
      if (this.held.size > 1) for (const holder of this.held) holder.shared = true;
      request.grant();
    }
  }
}
