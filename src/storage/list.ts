// The store of a sequence without `history`: a list that only grows.
//
// It starts as one array. With a `type`, that is a typed array, which is
// replaced by a larger one as it fills. Without a `type`, it is a plain array,
// because a typed one is slow to make. Once the list outgrows one chunk, it
// becomes a row of chunks, and from then on growing moves no value.
//
// Moving floats out of the plain array sooner would save memory in a process
// that also caches objects, but make a rule that reads them all take 1.4 to 1.7
// times as long there.

import type { ElementType } from "./element_type.ts";
import type { Layout } from "./layout.ts";
import { CHUNK_SIZE } from "./slots.ts";
import { Store } from "./store.ts";

/** V8 makes a typed array of this many bytes on its own heap, which is quick. */
const FIRST_BYTES = 64;

/** The first growth goes at least this far, because the next array is slow to make. */
const SECOND_SIZE = 256;

const LIST: Layout = {
  isRing: false,
  sizeFor({ held, count, expected }) {
    if (held >= CHUNK_SIZE) return undefined;
    const wanted = Math.max(2 * held, held + count, expected, SECOND_SIZE);
    return Math.min(wanted, CHUNK_SIZE);
  },
};

/** With a `type`, the first array has room for `capacity` values, up to a chunk. */
export function createList<T>(
  type: ElementType | undefined,
  capacity: number,
): Store<T> {
  if (!type) return new Store(LIST, type);
  const wanted = Math.max(capacity, FIRST_BYTES / type.bytes);
  return new Store(LIST, type, Math.min(wanted, CHUNK_SIZE));
}
