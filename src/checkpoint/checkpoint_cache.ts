// The cache of a recurrence with `checkpoint`, which adds the bulk reads.
//
// Each goes upwards, and copies from a stretch before the next one can displace
// it. So it computes each stretch once at most.

import { checkBlock } from "../block.ts";
import { tooManyAtOnce } from "../cache/errors.ts";
import { checkIndexes, checkRange, gatherUpwards } from "../cache/reads.ts";
import { checkScan } from "../cache/scan.ts";
import { asPredicate } from "../cache/search.ts";
import { LAST_INDEX } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { blank, pieceEnd } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Block, Target } from "../types.ts";
import { ReplayingCache } from "./replaying_cache.ts";

export class CheckpointCache<T> extends ReplayingCache<T> {
  override slice<V>(start: number, end: number, hold?: Hold): V {
    checkRange(this, hold, start, end);
    if (start >= end) return blank(this.store, 0) as V;
    this.#checkAhead(start, end - 1, hold);
    const count = end - start;
    if (count > this.limit || count === Infinity) {
      // An error of the rule comes first, as it does without `checkpoint`.
      this.has(Math.min(start + this.limit, LAST_INDEX), hold);
      throw tooManyAtOnce(count, this.limit);
    }
    return this.#copy(start, end) as V;
  }

  /** A piece is a copy from one stretch. */
  override piece(start: number, end: number, hold?: Hold): Slots | undefined {
    const { store } = this;
    const stop = pieceEnd(start, Math.min(end, this.stretches.endOf(start)));
    if (start >= store.length) this.fill(stop - 1);
    if (start >= store.length) this.endOrThrow(start, hold);
    // The values before an error are handed out, and the next piece throws it.
    return this.#copy(start, Math.min(stop, store.length));
  }

  override gather<V>(given: Block<number>, hold?: Hold): V {
    checkBlock(given, "indexes");
    const { indexes, start, last } = checkIndexes(this, given);
    if (indexes.length) this.#checkAhead(start, last, hold);
    return gatherUpwards(this, indexes, blank(this.store, indexes.length)) as V;
  }

  /** The search for a value reads arrays, but a predicate needs only `get`. */
  protected override search(
    target: Target<T>,
    low: number,
    high: number,
    hold: Hold | undefined,
  ): number {
    return super.search(asPredicate(target), low, high, hold);
  }

  /** As in `search`, a value is found by a predicate. */
  override indexOf(target: unknown, start: number, hold?: Hold): number {
    checkScan(this, target, start, hold);
    if (typeof target === "function") return super.indexOf(target, start, hold);
    return super.indexOf((value: T) => value === target, start, hold);
  }

  /** Throws before any replay, if a read is already known to fail. */
  #checkAhead(start: number, last: number, hold?: Hold): void {
    if (start < this.lowest()) this.endOrThrow(start, hold);
    if (this.running || this.stop) this.existsOrThrow(last, hold);
  }

  #copy(start: number, end: number): Slots {
    const { store, stretches } = this;
    const values = blank(store, end - start);
    for (let i = start; i < end; i++) {
      if (i >= store.length) this.fill(Math.min(end, stretches.endOf(i)) - 1);
      values[i - start] = this.at(i);
    }
    return values;
  }
}
