// Reads many values from a store at once. `V` is the typed array of the store's
// `type`, or else a plain array.

import { lengthOf } from "../block.ts";
import type { Block } from "../types.ts";
import { ANY, type Slots, type TypedSlots } from "./element_type.ts";
import { CHUNK_SIZE, intact, loadEach } from "./slots.ts";
import type { Store } from "./store.ts";

/** The longest plain array that V8 can make. A longer one crashes Node 20. */
const LONGEST = 2 ** 27 - 3;

/** An array for a bulk read to fill. */
export function blank({ type = ANY }: Store<unknown>, length: number): Slots {
  let cause;
  try {
    if (type !== ANY || length <= LONGEST) return new type.array(length);
  } catch (error) {
    cause = error;
  }
  throw new RangeError(
    `Cannot copy ${length} values into one ${type.array.name}: ` +
      "the engine cannot hold it, so read them in pieces with chunks()",
    { cause },
  );
}

/** A copy of a range, clamped to the length. */
export function copy<V>(store: Store<unknown>, start: number, end: number): V {
  const count = Math.max(Math.min(end, store.length) - start, 0);
  const { mask, type } = store;
  const first = start & mask;
  if (type && count && first + count <= mask + 1) {
    return intact(store.arrayOf(start)).slice(first, first + count) as V;
  }
  const out = blank(store, count);
  for (let to = 0; to < count;) {
    const array = intact(store.arrayOf(start + to));
    let slot = start + to & mask;
    const stop = Math.min(slot + count - to, mask + 1);
    if (type) {
      (out as TypedSlots).set((array as TypedSlots).subarray(slot, stop), to);
      to += stop - slot;
    } else while (slot < stop) out[to++] = array[slot++];
  }
  return out as V;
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
