// The store of a sequence without `history`: a list that only grows.
//
// It starts as one array. With a `type`, that is a typed array, which doubles
// as it fills. Without a `type`, it is a plain array, because a typed one is
// slow to make. Once the list outgrows one chunk, it becomes a row of chunks,
// and from then on growing moves no value.

import type { ElementType } from "./element_type.ts";
import { CHUNK_SIZE } from "./slots.ts";
import { type Layout, Store } from "./store.ts";

/** The first growth jumps to this size, because a typed array is slow to make. */
const SECOND_SIZE = 256;

const LIST: Layout = {
  isRing: false,
  makeRoom(store, next, count) {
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
