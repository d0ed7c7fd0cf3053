import { checkBlock, copyFrom, lengthOf } from "../block.ts";
import type { Settings } from "../options.ts";
import { Store } from "../storage/store.ts";
import type { Block } from "../types.ts";
import { Holds } from "./holds.ts";

/**
 * Keeps a store between its floor and its ceiling: it releases what nothing
 * holds, and sets aside what `limit` has no room for.
 */
export class Intake<T> {
  readonly store: Store<T>;
  /** Only a cache with `history` tracks its holds. */
  readonly holds: Holds | undefined;
  /** Values are released this many at a time. Only an object can be large. */
  readonly releaseStep: number;
  /** `release`, bound so that it is not inlined into every step of a cursor. */
  readonly releaseApart: (() => void) | undefined;
  /** Values pulled but over the limit. Only pulling shows that any exist. */
  protected overflow: { block: Block<unknown>; start: number } | undefined;
  protected limit: number;
  protected readonly inBlocks: boolean;
  /** Below this length, a value is stored with no look at holds or limit. */
  protected checkAt = 0;

  constructor(settings: Settings, inBlocks: boolean) {
    const { type, prefix, capacity, limit, history } = settings;
    this.store = new Store(type, capacity, history !== undefined);
    this.store.append(prefix, 0, lengthOf(prefix));
    this.limit = limit;
    this.holds = history !== undefined ? new Holds() : undefined;
    this.releaseApart = this.holds && this.release.bind(this);
    this.releaseStep = type ? 256 : 16;
    this.inBlocks = inBlocks;
    this.checkAt = inBlocks ? 0 : limit;
  }

  /** The lowest index that anything holds. */
  get floor(): number {
    return this.holds ? this.holds.floor : 0;
  }

  /** Lets go of the values that nothing holds. */
  release(): void {
    const { store, floor } = this;
    store.release(floor);
    if (this.inBlocks) return;
    // While the cursors are ahead of it, a fill must release as it goes.
    const step = store.length < floor ? this.releaseStep : Infinity;
    this.checkAt = Math.min(floor + this.limit, store.length + step);
  }

  /** Takes a value or a block from the source. Throws if one does not fit. */
  protected accept(item: unknown): void {
    if (this.store.length < this.checkAt) this.store.push(item);
    else this.acceptBlock(this.inBlocks ? item : [item]);
  }

  protected acceptBlock(block: unknown): void {
    checkBlock(block, "a block");
    const stored = this.#append(block, 0);
    if (stored === lengthOf(block)) return;
    // A copy, for the producer may reuse its buffer.
    this.overflow = { block: copyFrom(block, stored), start: 0 };
  }

  /** Stores as much overflow as `limit` now allows; false if that is none. */
  protected drain(): boolean {
    const { overflow } = this;
    if (!overflow) return false;
    const { block, start } = overflow;
    const end = overflow.start = this.#append(block, start);
    if (end === block.length) this.overflow = undefined;
    else if (Array.isArray(block)) block.fill(0, start, end);
    return end > start;
  }

  /** Stores a block from `start` on, and returns where it had to stop. */
  #append(block: Block<unknown>, start: number): number {
    const { store, floor, limit } = this;
    const end = Math.min(lengthOf(block), start + floor + limit - store.length);
    store.release(floor);
    store.append(block, start, end);
    this.release();
    return end;
  }
}
