// The bulk reads of a Memo with `checkpoint`, or of a simulation.
//
// Each goes upwards, and copies from a stretch before the next one can displace
// it. So it computes each stretch once at most.

import { checkBlock } from "../block.ts";
import { pastTheEnd, tooManyAtOnce } from "../cache/errors.ts";
import type { SyncReads } from "../cache/interfaces.ts";
import { checkIndexes, checkRange, gatherUpwards } from "../cache/reads.ts";
import { blank, copyTo } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import { CHUNK_SIZE } from "../storage/slots.ts";
import type { Store } from "../storage/store.ts";
import type { Block } from "../types.ts";
import type { Stretches } from "./stretches.ts";

/** To copy fewer values than this in bulk takes longer than a loop. */
const FEW = 16;

/** What these reads need of the cache, which describes each member. */
interface Cache extends SyncReads<unknown> {
  readonly current: Store<unknown>;
  readonly stretches: Stretches<unknown>;
  readonly limit: number;
  readonly end: number;
  known(): number;
  checkAhead(start: number, last: number): void;
}

export function slice(cache: Cache, start: number, end: number): Slots {
  checkRange(cache, cache.ruleHold, start, end);
  if (start >= end) return blank(cache.store, 0);
  cache.checkAhead(start, end - 1);
  const count = Math.max(Math.min(end, cache.end) - start, 0);
  if (count > cache.limit) {
    throw tooManyAtOnce(count, cache.limit, cache.size(), cache.kind);
  }
  const values = copyRange(cache, start, start + count);
  // As on an iterable, a read past the end finds the end.
  if (end > cache.end) cache.has(cache.end);
  return values;
}

/** A piece is a copy from one stretch. */
export function piece(
  cache: Cache,
  start: number,
  end: number,
): Slots | undefined {
  const stop = Math.min(end, cache.stretches.endOf(start), start + CHUNK_SIZE);
  if (start >= cache.known()) cache.fill(stop - 1);
  if (start >= cache.known()) return cache.endOrThrow(start);
  // The values before an error are handed out, and the next piece throws it.
  return copyRange(cache, start, Math.min(stop, cache.known()));
}

export function gather(cache: Cache, given: Block<number>): Slots {
  checkBlock(given, "indexes");
  const { indexes, start, last } = checkIndexes(cache, given);
  if (!indexes.length) return blank(cache.store, 0);
  cache.checkAhead(start, last);
  if (last >= cache.end && !cache.has(last)) throw pastTheEnd(last, cache.end);
  return gatherUpwards(cache, indexes, blank(cache.store, indexes.length));
}

function copyRange(cache: Cache, start: number, end: number): Slots {
  const values = blank(cache.store, end - start);
  for (let i = start; i < end;) {
    if (i >= cache.known()) {
      cache.fill(Math.min(end, cache.stretches.endOf(i)) - 1);
    }
    // This puts the stretch at hand, unless the value is a saved one.
    values[i - start] = cache.at(i);
    i++;
    const { current } = cache;
    const stop = Math.min(end, current.length);
    if (i < current.floor || stop - i < FEW) continue;
    copyTo(values, i - start, current, i, stop);
    i = stop;
  }
  return values;
}
