// The store of a sequence without `history`: a list that only grows.
//
// It starts as one array. With a `type`, that doubles as it fills. Without one
// it is a plain array, because typed arrays are slow to make. Past the size of
// a chunk, the list is a row of chunks, and growing moves no value.

import type { ElementType } from "./element_type.ts";
import { CHUNK_SIZE } from "./slots.ts";
import { type Layout, Store } from "./store.ts";

/** A typed array is slow to make, so a list skips the sizes below this. */
const SECOND_SIZE = 256;

const LIST: Layout = {
  isRing: false,
  grow(store, next, count) {
    const { length } = store;
    if (length >= CHUNK_SIZE) return store.extendChunks(0, next);
    const wanted = Math.max(length + count, SECOND_SIZE);
    store.moveToArray(0, Math.min(wanted, CHUNK_SIZE));
  },
};

export function createList<T>(
  type: ElementType | undefined,
  capacity: number,
): Store<T> {
  return new Store(LIST, type, type && Math.min(capacity, CHUNK_SIZE));
}
