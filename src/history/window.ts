import type { ElementType } from "../storage/element_type.ts";
import {
  LARGEST_RING,
  type Layout,
  type Need,
  powerOfTwoFor,
} from "../storage/layout.ts";
import { CHUNK_SIZE } from "../storage/slots.ts";
import { Store } from "../storage/store.ts";

/** The ring that a window starts with, because most sequences are short. */
const FIRST_RING = 8;
const SMALLEST_RING = 256;

/**
 * Bytes that come in blocks stay in a ring for longer, because making new chunks
 * for them takes about three times as long as copying them.
 */
const LARGEST_BYTE_RING = 16 * CHUNK_SIZE;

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
  /**
   * How many values a cursor may pass before it must release them. Without
   * `type` they may be large objects, so only a few may outlive their use. With
   * `type`, a release only makes room, and a block does that for itself.
   */
  readonly releaseStep: number;
  readonly #isByteStream: boolean;
  /** The most values held at once since the last `sizeFor`. */
  #peak = 0;

  /** The first value gets the index `start`. */
  constructor(type: ElementType | undefined, start: number, inBlocks: boolean) {
    this.store = new Store(this, type, FIRST_RING, start);
    this.releaseStep = !type ? 16 : inBlocks ? CHUNK_SIZE : 256;
    this.#isByteStream = inBlocks && type?.bytes === 1;
  }

  sizeFor({ held, count, size }: Need): number | undefined {
    // Readers that take turns make the window swell and shrink. Sizing it by
    // its peak saves a resize at each turn.
    const wanted = Math.max(2 * held, held + count, this.#peak, SMALLEST_RING);
    this.#peak = 0;
    const isShort = this.#isByteStream
      ? wanted <= LARGEST_BYTE_RING
      : held < CHUNK_SIZE && wanted <= LARGEST_RING;
    if (!isShort) return undefined;
    if (wanted <= size && size < 8 * wanted) return size;
    return powerOfTwoFor(wanted);
  }

  /** Lets go of the values below `index`. */
  release(index: number): void {
    const { store } = this;
    this.#peak = Math.max(this.#peak, store.held());
    store.release(Math.min(index, store.length));
  }
}
