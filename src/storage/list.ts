// The store of a sequence without `history`: a list that only grows.
//
// It starts as one array. With a `type`, that doubles as it fills. Without one
// it is a plain array, because typed arrays are slow to make. Past the size of
// a chunk, the list is a row of chunks, and growing moves no value.

import type { ElementType } from "./element_type.ts";
import { CHUNK_SIZE } from "./slots.ts";
import { type Layout, Store } from "./store.ts";

const LIST: Layout = {
  isRing: false,
  makeRoom(store, next, count) {
    const { length } = store;
    if (length >= CHUNK_SIZE) store.extendChunks(0, next);
    else store.moveToArray(0, Math.min(length + count, CHUNK_SIZE));
  },
};

export function createList<T>(
  type: ElementType | undefined,
  capacity: number,
): Store<T> {
  return new Store(LIST, type, type && Math.min(capacity, CHUNK_SIZE));
}
