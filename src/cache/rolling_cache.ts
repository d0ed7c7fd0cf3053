// The cache of a recurrence with `history`.
//
// Old values are released as the rule moves on, even in the middle of a read.
// So a bulk read that needs new values copies each one as soon as the rule has
// given it. Below `size`, `at` finds that value or throws. A read of cached values
// works as in any other cache.

import { copyFrom } from "../block.ts";
import type { Action } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { blank } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Block } from "../types.ts";
import {
  beforePrefix,
  evicted,
  RAISE_HISTORY,
  START_EARLIER,
  tooManyAtOnce,
} from "./errors.ts";
import { gatherUpwards, readGather, readPiece, readSlice } from "./reads.ts";
import { SyncCache } from "./sync_cache.ts";

export class RollingCache<T> extends SyncCache<T> {
  /** Only the advice in an error depends on it. */
  private wasMarked = false;

  override addMark(): undefined {
    this.wasMarked = true;
  }

  override evicted(action: Action, index: number): Error {
    const { first, oldest, history } = this.ruleHold!;
    if (index < first && index >= this.store.length - history) {
      return beforePrefix(`Cannot ${action} index ${index}`, first);
    }
    let advice = RAISE_HISTORY;
    // An async rule cannot have `checkpoint`, and no rule reads further by it.
    if (!this.isAsync && !this.running) {
      advice += ", or add the checkpoint option to compute old values again";
    }
    if (index < first) advice += `. Also ${START_EARLIER}`;
    if (this.wasMarked) advice += ". A mark keeps no value of a recurrence";
    return evicted(action, index, history, oldest, advice);
  }

  override slice<V>(start: number, end: number, hold?: Hold): V {
    const { last, finish } = readSlice<V>(this, hold, start, end);
    if (!this.willCompute(last)) return finish();
    const count = Math.max(this.clamp(end) - start, 0);
    const values = this.roomFor(count);
    for (let i = 0; i < count; i++) values[i] = this.at(start + i);
    // As on an iterable, a read past the end finds the end.
    if (this.clamp(end) < end) this.has(this.end!, hold);
    return values as V;
  }

  override piece(start: number, end: number, hold?: Hold): Slots | undefined {
    const { last, finish } = readPiece<Slots>(this, hold, start, end);
    if (!this.willCompute(last) || !this.has(start, hold)) return finish();
    const count = Math.min(last + 1 - start, this.limit);
    const values = this.roomFor(count);
    for (let i = 0; i < count; i++) {
      // The values before an error are handed out, and the next piece throws it.
      if (this.fill(start + i, hold) < 0) return values.slice(0, i);
      values[i] = this.store.get(start + i);
    }
    return values;
  }

  /** Keeps only the values at the given indexes, however far apart they are. */
  override gather<V>(given: Block<number>, hold?: Hold): V {
    const { last, finish } = readGather<V>(this, hold, given);
    if (!this.willCompute(last)) return finish();
    const isPastTheEnd = last >= (this.end ?? Infinity);
    if (isPastTheEnd && !this.has(last, hold)) return finish();
    const indexes = copyFrom(given, 0);
    return gatherUpwards(this, indexes, this.roomFor(indexes.length)) as V;
  }

  private willCompute(last: number): boolean {
    return last >= this.store.length && this.canPull() && !this.running;
  }

  /**
   * Makes the array for a bulk read. It checks `limit` before the rule is
   * called, so a read that is refused releases nothing.
   */
  private roomFor(count: number): Slots {
    if (count > this.limit) throw tooManyAtOnce(count, this.limit, this.end);
    return blank(this.store, count);
  }
}
