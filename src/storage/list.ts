// The store of a sequence without `history`: a list that only grows.
//
// It starts as one array. With a `type`, that is a typed array, which doubles
// as it fills. Without a `type`, it is a plain array, because a typed one is
// slow to make. Once the list outgrows one chunk, it becomes a row of chunks,
// and from then on growing moves no value.

import type { ElementType } from "./element_type.ts";
import type { Layout } from "./layout.ts";
import { CHUNK_SIZE } from "./slots.ts";
import { Store } from "./store.ts";

/** V8 makes a typed array of up to 64 bytes on its own heap, which is quicker. */
const FIRST_SIZE = 8;

/** The first growth jumps to this size, because a typed array is slow to make. */
const SECOND_SIZE = 256;

const LIST: Layout = {
  isRing: false,
  sizeFor({ held, coming }) {
    if (held >= CHUNK_SIZE) return undefined;
    return Math.min(Math.max(2 * held, held + coming, SECOND_SIZE), CHUNK_SIZE);
  },
};

export function createList<T>(
  type: ElementType | undefined,
  capacity: number,
): Store<T> {
  const size = Math.min(Math.max(capacity, FIRST_SIZE), CHUNK_SIZE);
  return new Store(LIST, type, type && size);
}
