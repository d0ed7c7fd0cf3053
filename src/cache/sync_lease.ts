import { piece } from "../storage/copy.ts";
import { Family, type Slots } from "../storage/element_type.ts";
import type { Block, Target } from "../types.ts";
import { gatherFilled, gatherReady, select } from "./gather.ts";
import { Lease } from "./lease.ts";
import { checkTarget, search } from "./search.ts";
import type { SyncCache } from "./sync_cache.ts";

/** The reads that pull, for Reiterator and Memo alike. */
export class SyncLease<T> extends Lease<T, SyncCache<T>> {
  /** Pulls up to `index`, and says whether it exists. Bound, to stay uninlined. */
  readonly reach: (index: number) => boolean = this.#reach.bind(this);

  #reach(index: number): boolean {
    if (
      index === this.store.length && index >= this.from && this.holds === true
    ) {
      this.cache.fillOne();
    }
    const isReady = Number.isInteger(index) && this.ready(index);
    if (!isReady && !this.#reachFar(index)) return false;
    this.renewClear();
    return true;
  }

  #reachFar(index: number): boolean {
    this.check(index);
    this.#fill(index, index);
    return this.found(index);
  }

  /** Pulls up to `last`, for a read that starts at `first`. */
  #fill(first: number, last: number): void {
    this.cache.fill(last);
    // The source may have moved this cursor while it ran.
    this.check(first);
  }

  slice<V>(start: number, end: number): V {
    if (this.checkRange(start, end)) this.#fill(start, end - 1);
    return this.sliceFilled(start, end);
  }

  /** The first piece of a range, unless that is empty. */
  piece<V>(start: number, end: number): V & Slots | undefined {
    if (!this.checkRange(start, end)) return;
    this.#fill(start, this.cache.pieceGoal(start, end));
    if (this.found(start)) return piece(this.store, start, end);
  }

  bisect(target: Target<T>): number {
    checkTarget(target);
    const { store } = this;
    // A type that rounds could store a value that meets what its source missed.
    const canRun = typeof target !== "function" &&
      store.type?.family !== Family.Float;
    for (let low = this.oldest; this.ready(low) || this.#reach(low);) {
      const high = store.length;
      low = search(this, target, low, high);
      if (low < high) return low;
      if (canRun) this.cache.fill(Infinity, target as number);
    }
    return store.length;
  }

  gather<V>(indexes: Block<number>): V {
    const ready = gatherReady<V>(this, indexes);
    if (ready) return ready;
    const selection = select(this, indexes);
    this.#fill(selection.low, selection.high);
    return gatherFilled(this, selection);
  }
}
