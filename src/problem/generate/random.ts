/**
 * Seeded random numbers (a Weyl sequence through a 32-bit mixer), in exact arithmetic so that every
 * machine draws the same ones. Generated parks depend on this sequence: it must never change.
 */
export class Random {
  // The state is in a typed array because V8 may box a field that outgrows 31 bits, and solvers draw millions of
  // numbers.
  private readonly state: Int32Array = new Int32Array(1);

  constructor(...seeds: number[]) {
    for (const seed of seeds) this.state[0] = this.bits() ^ seed;
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    let mixed = (this.state[0] = (this.state[0] + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return mixed ^ (mixed >>> 15);
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    return ((this.bits() >>> 2) * (1 / 0x40000000) * bound) | 0;
  }

  /** A whole number from `min` to `max`, both included. */
  between(min: number, max: number): number {
    return min + this.below(max - min + 1);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result = [...items];
    for (let last = result.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [result[last], result[other]] = [result[other], result[last]];
    }
    return result;
  }
}
