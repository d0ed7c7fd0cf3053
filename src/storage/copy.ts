// Reads many values from a store at once. `V` is the typed array of the store's
// `type`, or else a plain array.

import { lengthOf } from "../block.ts";
import type { Block } from "../types.ts";
import {
  ANY,
  type ElementType,
  type Slots,
  type TypedSlots,
} from "./element_type.ts";
import { CHUNK_SIZE, intact, loadEach, unpack } from "./slots.ts";
import type { Store, Values } from "./store.ts";

/** The longest plain array that V8 can make. A longer one crashes Node 20. */
const LONGEST = 2 ** 27 - 3;

function tooLong(type: ElementType, length: number, cause?: unknown): Error {
  return new RangeError(
    `Cannot copy ${length} values into one ${type.array.name}: ` +
      "the engine cannot hold it, so read them in pieces with chunks()",
    { cause },
  );
}

/** An array for a bulk read to fill. */
export function blank({ type = ANY }: Values<unknown>, length: number): Slots {
  if (type === ANY && length > LONGEST) throw tooLong(type, length);
  try {
    return new type.array(length);
  } catch (error) {
    throw tooLong(type, length, error);
  }
}

/** A copy of a range, clamped to the length. */
export function copy<V>(store: Store<unknown>, start: number, end: number): V {
  end = Math.min(end, store.length);
  const count = end - start;
  if (count <= 0) return blank(store, 0) as V;
  const { mask, type } = store;
  const first = start & mask;
  if (first + count <= mask + 1) {
    const array = intact(store.arrayOf(start));
    const isOfKind = type !== undefined || Array.isArray(array);
    if (isOfKind) return array.slice(first, first + count) as V;
  }
  return (type ? joinTyped : joinPlain)(store, start, end) as V;
}

function joinTyped(store: Store<unknown>, start: number, end: number): Slots {
  const out = blank(store, end - start);
  copyTo(out, 0, store, start, end);
  return out;
}

/** Copies a stored range into an array from `blank`, from its slot `to` on. */
export function copyTo(
  out: Slots,
  to: number,
  store: Store<unknown>,
  start: number,
  end: number,
): void {
  for (const part of partsOf(store, start, end)) {
    if (store.type) (out as TypedSlots).set(part, to);
    else for (let i = 0; i < part.length; i++) out[to + i] = part[i];
    to += part.length;
  }
}

function joinPlain(store: Store<unknown>, start: number, end: number): Slots {
  if (end - start > LONGEST) throw tooLong(ANY, end - start);
  const parts = partsOf(store, start, end);
  if (!parts.some(Array.isArray)) return unpack(parts);
  return ([] as unknown[]).concat(
    ...parts.map((part) => Array.isArray(part) ? part : unpack([part])),
  );
}

/** The part of each array that is in a range. Do not write to one. */
function partsOf(store: Store<unknown>, start: number, end: number): Slots[] {
  const parts = [];
  while (start < end) {
    const stop = store.arrayEnd(start, end);
    const array = intact(store.arrayOf(start));
    const from = start & store.mask;
    const to = from + (stop - start);
    if (to - from === array.length) parts.push(array);
    else if (Array.isArray(array)) parts.push(array.slice(from, to));
    else parts.push((array as TypedSlots).subarray(from, to));
    start = stop;
  }
  return parts;
}

/** Where the piece that holds `index` ends, or `end` if that is sooner. */
export function pieceEnd(index: number, end: number): number {
  return Math.min(index - index % CHUNK_SIZE + CHUNK_SIZE, end);
}

/** The first piece of a range: a view where that is safe, else a copy. */
export function piece<V>(
  store: Store<unknown>,
  start: number,
  end: number,
): V & Slots {
  end = pieceEnd(start, Math.min(end, store.length));
  if (!store.type || store.reusesSlots()) return copy(store, start, end);
  const slot = start & store.mask;
  const array = intact(store.arrayOf(start)) as TypedSlots;
  return array.subarray(slot, slot + end - start) as V & TypedSlots;
}

/**
 * The values at `indexes`, or `undefined` if one is not stored or is below
 * `start`.
 */
export function pick<V>(
  store: Store<unknown>,
  indexes: Block<number>,
  start: number,
): V | undefined {
  const out = blank(store, lengthOf(indexes));
  return loadEach(store, start, indexes, out) ? out as V : undefined;
}
