import { piece } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Block, Target } from "../types.ts";
import { AGAIN, type AsyncCache } from "./async_cache.ts";
import { gatherFilled, gatherReady, select } from "./gather.ts";
import { Lease } from "./lease.ts";
import { checkTarget, search } from "./search.ts";

/** The reads that wait. */
export class AsyncLease<T> extends Lease<T, AsyncCache<T>> {
  /** What `read` returns once `index` is cached; `undefined` past the end. */
  async reach<R>(index: number, read: () => R): Promise<R | undefined> {
    this.check(index);
    if (index < this.store.length) return read();
    return await this.cache.when(
      index,
      index,
      () => this.found(index) ? read() : undefined,
    );
  }

  async slice<V>(start: number, end: number): Promise<V> {
    const read = () => this.sliceFilled<V>(start, end);
    if (!this.checkRange(start, end)) return read();
    return await this.cache.when(start, end - 1, read);
  }

  /** The first piece of a range, unless that is empty. */
  async piece<V>(start: number, end: number): Promise<V & Slots | undefined> {
    if (!this.checkRange(start, end)) return;
    return await this.reach(start, () => piece<V>(this.store, start, end));
  }

  async bisect(target: Target<T>): Promise<number> {
    checkTarget(target);
    const { store } = this;
    let low = this.oldest;
    return await this.cache.when(low, low, () => {
      if (!this.found(low)) return store.length;
      const high = store.length;
      low = search(this, target, low, high);
      return low < high ? low : AGAIN;
    });
  }

  async gather<V>(indexes: Block<number>): Promise<V> {
    const ready = gatherReady<V>(this, indexes);
    if (ready) return ready;
    const selection = select(this, indexes);
    return await this.cache.when(
      selection.low,
      selection.high,
      () => gatherFilled<V>(this, selection),
    );
  }
}
