import type { ElementType } from "../storage/element_type.ts";
import { LARGEST_RING, ONE_RING, powerOfTwoFor } from "../storage/layout.ts";
import { Store } from "../storage/store.ts";

/** A part of a sequence that is computed, kept and dropped as one. */
export class Stretch<T> {
  /** The index of its first value. It is late if the first values are not here. */
  start: number;
  /** The index after its last value, once it is complete. */
  readonly end: number;
  /** The values so far, by their indexes in the whole sequence. */
  readonly values: Store<T>;
  /** Higher if it was read more lately, and 0 if it was never read. */
  readAt = 0;

  constructor(start: number, end: number, values: Store<T>) {
    this.start = start;
    this.end = end;
    this.values = values;
  }

  /** Completes an empty stretch without its values, which a replay can give. */
  skip(): void {
    this.values.restart(this.end);
    this.start = this.end;
  }

  noteRead(time: number): void {
    this.readAt = time;
  }
}

/** An empty store for `count` values. It is one array, unless that is over `most`. */
export function storeFor<T>(
  type: ElementType | undefined,
  start: number,
  count: number,
  most = LARGEST_RING,
): Store<T> {
  const slots = count > most ? 0 : powerOfTwoFor(Math.max(count, 1));
  return new Store<T>(ONE_RING, type, slots, start);
}
