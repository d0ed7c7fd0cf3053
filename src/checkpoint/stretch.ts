import type { ElementType } from "../storage/element_type.ts";
import { IN_CHUNKS, powerOfTwoFor } from "../storage/layout.ts";
import { CHUNK_SIZE } from "../storage/slots.ts";
import { Store } from "../storage/store.ts";

/** A part of a sequence that is computed, kept and dropped as one. */
export interface Stretch<T> {
  readonly start: number;
  /** The index after its last value, once it is complete. */
  readonly end: number;
  /** The values so far, by their indexes in the whole sequence. */
  readonly values: Store<T>;
  /** Higher if it was read more lately, and 0 if it was never read. */
  readAt: number;
}

/** A stretch with no values yet. Up to a chunk, it is a single array. */
export function emptyStretch<T>(
  type: ElementType | undefined,
  start: number,
  end: number,
): Stretch<T> {
  const count = end - start;
  const slots = count > CHUNK_SIZE ? 0 : powerOfTwoFor(count);
  const values = new Store<T>(IN_CHUNKS, type, slots, start);
  return { start, end, values, readAt: 0 };
}
