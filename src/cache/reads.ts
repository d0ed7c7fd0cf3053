// The bulk reads, shared by the synchronous and the asynchronous cache. Each
// function checks its arguments and returns a `Read`, which says what must be
// cached. The cache pulls that much, and then calls `finish`.
//
// `hold` is unset for a reader without `history`.

import { checkBlock, copyFrom } from "../block.ts";
import { type Action, checkIndex, show } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { copy, pick, piece } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Block } from "../types.ts";
import type { Cache } from "./cache.ts";
import { pastTheEnd } from "./errors.ts";
import type { AnyCache } from "./interfaces.ts";

/**
 * The longest piece that is copied from cached values without `type`. V8 gives
 * an array of 128 kB or more its own memory from the system, and the first write
 * to that costs ten times as much as the copy.
 */
const PLAIN_PIECE = 8192;

export interface Read<R> {
  /** The lowest index that it needs. */
  readonly start: number;
  /** The highest index that it needs, or -1 if it needs no pull. */
  readonly last: number;
  /** Gives the result, once `last` is cached or is known never to be. */
  readonly finish: () => R;
}

export function checkReadable(
  cache: AnyCache<unknown>,
  index: number,
  hold: Hold | undefined,
  action: Action = "read",
): void {
  checkIndex(index, action);
  if (hold !== undefined && index < hold.oldest) {
    throw cache.evicted(action, index, hold);
  }
}

export function checkRange(
  cache: AnyCache<unknown>,
  hold: Hold | undefined,
  start: number,
  end: number,
  action: Action = "read",
): void {
  const { store, kind } = cache;
  checkIndex(start, "start at", kind);
  // A resumed recurrence can be one longer than the highest index.
  if (end !== Infinity && end !== store.length) checkIndex(end, "end at", kind);
  if (start < end) checkReadable(cache, start, hold, action);
}

/** The built-in helper that our `chunks` hides takes one argument, a size. */
export function checkNotSize(range: unknown[]): void {
  if (range.length !== 1) return;
  const given = show(range[0]);
  throw new TypeError(
    `Cannot call chunks(${given}) with one argument: for the values from an ` +
      `index on, write chunks(${given}, end). For pieces of one size, call ` +
      `a cursor's read(${given}) in a loop`,
  );
}

export function readSlice<V>(
  cache: Cache<unknown>,
  hold: Hold | undefined,
  start: number,
  end: number,
): Read<V> {
  checkRange(cache, hold, start, end);
  const last = start < end ? end - 1 : -1;
  const finish = () => {
    cache.existsOrThrow(last, hold);
    return copy<V>(cache.store, start, end);
  };
  return { start, last, finish };
}

/** The first piece of a range, unless the range is empty. */
export function readPiece<V>(
  cache: Cache<unknown>,
  hold: Hold | undefined,
  start: number,
  end: number,
): Read<V & Slots | undefined> {
  checkRange(cache, hold, start, end);
  const last = start < end ? cache.lastOfPiece(start, end) : -1;
  // What is pulled for one piece is handed out as one piece.
  const isCut = last === start && !cache.store.type;
  const stop = isCut ? Math.min(end, start + PLAIN_PIECE) : end;
  const finish = () =>
    start < end && cache.existsOrThrow(start, hold)
      ? piece<V>(cache.store, start, stop)
      : undefined;
  return { start, last, finish };
}

export function readGather<V>(
  cache: Cache<unknown>,
  hold: Hold | undefined,
  given: Block<number>,
): Read<V> {
  const { store } = cache;
  checkBlock(given, "indexes");
  const ready = pick<V>(store, given, hold?.oldest ?? 0);
  if (ready) return { start: 0, last: -1, finish: () => ready };

  const { indexes, start, last } = checkIndexes(cache, given);
  checkReadable(cache, start, hold);
  const finish = () => {
    if (cache.existsOrThrow(last, hold)) return pick<V>(store, indexes, start)!;
    throw pastTheEnd(last, store.length);
  };
  return { start, last, finish };
}

/** The checked indexes of a `gather`, with the lowest and the highest. */
export function checkIndexes(
  { kind }: AnyCache<unknown>,
  given: Block<number>,
): { indexes: Block<number>; start: number; last: number } {
  // A copy, so that the indexes cannot change while the source runs.
  const indexes = copyFrom(given, 0);
  let start = Infinity;
  let last = 0;
  for (const index of indexes as number[]) {
    checkIndex(index, "read", kind);
    start = Math.min(start, index);
    last = Math.max(last, index);
  }
  return { indexes, start, last };
}

/**
 * Sets each `out[i]` to the value at `indexes[i]`. It reads the lower indexes
 * first, for a cache that drops values as its rule moves on.
 */
export function gatherUpwards(
  cache: { at(index: number): unknown },
  indexes: Block<number>,
  out: Slots,
): Slots {
  const places = Array.from(indexes, (_, place) => place)
    .sort((a, b) => indexes[a]! - indexes[b]!);
  for (const place of places) out[place] = cache.at(indexes[place]!);
  return out;
}
