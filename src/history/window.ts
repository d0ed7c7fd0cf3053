import type { ElementType } from "../storage/element_type.ts";
import { CHUNK_SIZE, chunkNumber } from "../storage/slots.ts";
import { type Layout, Store } from "../storage/store.ts";

const SMALLEST_RING = 256;
const LARGEST_RING = 4 * CHUNK_SIZE;

/**
 * Objects may be large, so at most this many stay in memory after they are
 * needed.
 */
export const OBJECT_STEP = 16;

/**
 * The store of a sequence with `history`. It grows at its end, and is released
 * from its start.
 *
 * A short window is a ring: one array whose slots are used again and again. A
 * long one is a row of chunks, which gives its memory back a chunk at a time.
 */
export class Window implements Layout {
  readonly isRing = true;
  readonly store: Store<unknown>;
  /** The values below this index are gone. */
  #released = 0;
  /** The most values held at once since the last `makeRoom`. */
  #peak = 0;

  constructor(type: ElementType | undefined) {
    this.store = new Store(this, type, 0);
  }

  /** How many values a cursor may pass before it must release them. */
  get releaseStep(): number {
    if (this.store.type !== undefined) return 256;
    return this.store.hasObjects ? OBJECT_STEP : 64;
  }

  makeRoom(store: Store<unknown>, next: unknown, count: number): void {
    const start = this.#released;
    const held = store.length - start;
    // Readers that take turns make the window swell and shrink. Sizing it by
    // its peak saves a resize at each turn.
    const wanted = Math.max(2 * held, held + count, this.#peak, SMALLEST_RING);
    const size = store.mask + 1;
    this.#peak = 0;
    if (held >= CHUNK_SIZE || wanted > LARGEST_RING) {
      store.extendChunks(start, next);
    } else if (store.chunks || size < wanted || size >= 8 * wanted) {
      store.moveToArray(start, wanted);
    } else store.full = start + size;
  }

  /** Lets go of the values below `index`. */
  release(index: number): void {
    const { store } = this;
    const { chunks, mask } = store;
    const end = Math.min(index, store.length);
    this.#peak = Math.max(this.#peak, store.length - this.#released);
    // Clearing a slot lets its object be collected. Numbers need no clearing.
    for (let i = this.#released, stop; i < end && store.hasObjects; i = stop) {
      const array = store.arrayOf(i);
      stop = Math.min(i - (i & mask) + mask + 1, end);
      if (!Array.isArray(array)) continue;
      while (i < stop) array[i++ & mask] = 0;
    }
    const passed = chunks ? chunkNumber(end - store.base) : 0;
    if (passed) store.base += chunks!.splice(0, passed).length * CHUNK_SIZE;
    this.#released = end;
  }
}
