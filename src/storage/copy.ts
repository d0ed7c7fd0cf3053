// Many values out of a store at once. `V` is the array of the store's `type`,
// else a plain one.

import { lengthOf } from "../block.ts";
import type { Block } from "../types.ts";
import {
  ANY,
  type ElementType,
  type Slots,
  type TypedSlots,
} from "./element_type.ts";
import { carry, CHUNK_SIZE, lost } from "./slots.ts";

/** Value `i` is `arrayOf(i)[i & mask]`. */
interface Stored {
  readonly length: number;
  readonly mask: number;
  readonly type: ElementType | undefined;
  arrayOf(index: number): Slots;
  lend(): boolean;
}

function arrayOf(store: Stored, index: number): Slots {
  const array = store.arrayOf(index);
  return array.length ? array : lost();
}

/** Writes each value `i` of a stored range to `out[i - origin]`. */
export function copyInto(
  out: Slots,
  origin: number,
  store: Stored,
  start: number,
  end: number,
): void {
  while (start < end) {
    const array = arrayOf(store, start);
    const slot = start & store.mask;
    const count = Math.min(end - start, store.mask + 1 - slot);
    const to = start - origin;
    if (Array.isArray(out)) {
      for (let i = 0; i < count; i++) out[to + i] = array[slot + i];
    } else {
      const part = Array.isArray(array)
        ? array.slice(slot, slot + count)
        : (array as TypedSlots).subarray(slot, slot + count);
      (out as TypedSlots).set(part, to);
    }
    start += count;
  }
}

/** The longest plain array of V8. Past it, Node 20 ends the process. */
const LONGEST = 2 ** 27 - 3;

function blank({ type = ANY }: Stored, length: number): Slots {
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
export function copy<V>(store: Stored, start: number, end: number): V {
  const count = Math.max(Math.min(end, store.length) - start, 0);
  const slot = start & store.mask;
  if (store.type && count && slot + count <= store.mask + 1) {
    return arrayOf(store, start).slice(slot, slot + count) as V;
  }
  const out = blank(store, count);
  copyInto(out, start, store, start, start + count);
  return out as V;
}

/** Where the piece that holds `index` ends, or `end` if that is sooner. */
export function pieceEnd(index: number, end: number): number {
  return Math.min(index - index % CHUNK_SIZE + CHUNK_SIZE, end);
}

/** The first piece of a range: a view where that is safe, else a copy. */
export function piece<V>(store: Stored, start: number, end: number): V & Slots {
  end = pieceEnd(start, Math.min(end, store.length));
  if (!store.type || !store.lend()) return copy(store, start, end);
  const slot = start & store.mask;
  const array = arrayOf(store, start) as TypedSlots;
  return array.subarray(slot, slot + end - start) as V & TypedSlots;
}

/** The values at `indexes`, if each is a stored index from `start` on. */
export function gather<V>(
  store: Stored,
  indexes: Block<number>,
  start: number,
): V | undefined {
  const count = lengthOf(indexes);
  const out = blank(store, count);
  const { length, mask, type: { family } = ANY } = store;
  for (let i = 0; i < count; i++) {
    const index = indexes[i];
    if (!Number.isInteger(index) || index < start || index >= length) return;
    carry(family, store.arrayOf(index), index & mask, out, i);
  }
  return out as V;
}
