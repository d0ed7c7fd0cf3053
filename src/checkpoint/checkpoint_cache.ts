// The cache of a recurrence with `checkpoint`, which adds the bulk reads.
//
// Each goes upwards, and copies from a stretch before the next one can displace
// it. So it computes each stretch once at most.

import { checkBlock } from "../block.ts";
import { checkEnd } from "../cache/contents.ts";
import { pastTheEnd, tooManyAtOnce } from "../cache/errors.ts";
import type { SyncReads } from "../cache/interfaces.ts";
import { checkIndexes, checkRange, gatherUpwards } from "../cache/reads.ts";
import { LAST_INDEX } from "../checks.ts";
import { type Contents, newestStart } from "../snapshot/format.ts";
import { blank, copy, pieceEnd } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Block } from "../types.ts";
import { ReplayingCache } from "./replaying_cache.ts";

export class CheckpointCache<T> extends ReplayingCache<T>
  implements SyncReads<T> {
  slice<V>(start: number, end: number): V {
    checkRange(this, this.ruleHold, start, end);
    if (start >= end) return blank(this.store, 0) as V;
    this.checkAhead(start, end - 1);
    const count = Math.max(Math.min(end, this.end) - start, 0);
    if (count > this.limit || count === Infinity) {
      // An error of the rule comes first, as it does without `checkpoint`.
      this.has(Math.min(start + this.limit, LAST_INDEX));
      throw tooManyAtOnce(count, this.limit, this.size());
    }
    const values = this.copy(start, start + count);
    // As on an iterable, a read past the end finds the end.
    if (end > this.end) this.has(this.end);
    return values as V;
  }

  /** A piece is a copy from one stretch. */
  piece(start: number, end: number): Slots | undefined {
    const stop = pieceEnd(start, Math.min(end, this.stretches.endOf(start)));
    if (start >= this.known()) this.fill(stop - 1);
    if (start >= this.known()) return this.endOrThrow(start);
    // The values before an error are handed out, and the next piece throws it.
    return this.copy(start, Math.min(stop, this.known()));
  }

  gather<V>(given: Block<number>): V {
    checkBlock(given, "indexes");
    const { indexes, start, last } = checkIndexes(this, given);
    if (!indexes.length) return blank(this.store, 0) as V;
    this.checkAhead(start, last);
    if (last >= this.end && !this.has(last)) throw pastTheEnd(last, this.end);
    return gatherUpwards(this, indexes, blank(this.store, indexes.length)) as V;
  }

  contents(end: number): Contents {
    const { checkpoints, stretches, history } = this;
    const { prefix, size } = checkpoints;
    checkEnd(end, this.known(), prefix.start, this.running);
    const prefixEnd = Math.min(prefix.end, end);
    const start = newestStart(end, prefixEnd, size);
    const isGone = start < end && !stretches.find(start) &&
      !checkpoints.isSaved(start);
    return {
      type: this.store.type,
      history,
      checkpoint: size,
      evaluated: end,
      oldest: prefix.start,
      prefixEnd,
      prefix: copy(prefix.values, prefix.start, prefixEnd),
      saved: checkpoints.copyBelow(start, stretches.newest),
      // The replay stops at `end`, because the rule's input may have changed there.
      newest: isGone
        ? copy(this.replayUpTo(end).values, start, end)
        : this.copy(start, end),
    };
  }

  /** Throws before any replay, if a read is already known to fail. */
  private checkAhead(start: number, last: number): void {
    if (start < this.lowest()) this.endOrThrow(start);
    if (this.running || this.stop) this.existsOrThrow(last);
  }

  private copy(start: number, end: number): Slots {
    const { stretches } = this;
    const values = blank(this.store, end - start);
    for (let i = start; i < end; i++) {
      if (i >= this.known()) this.fill(Math.min(end, stretches.endOf(i)) - 1);
      values[i - start] = this.at(i);
    }
    return values;
  }
}
