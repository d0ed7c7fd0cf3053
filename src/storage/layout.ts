import { CHUNK_SIZE } from "./slots.ts";

/** The most slots in a ring, unless it holds a stream of bytes. */
export const LARGEST_RING: number = 4 * CHUNK_SIZE;

/** What a store tells its layout when it has no room left. */
export interface Need {
  /** How many values it holds. */
  readonly held: number;
  /** How many more it has been given, and must now store. */
  readonly count: number;
  /** The length that it was last told to expect. */
  readonly expected: number;
  /** The slots in its one array, or 0 if it is a row of chunks. */
  readonly size: number;
}

/** Decides how a store grows: as the list of list.ts, or as a Window. */
export interface Layout {
  /**
   * Whether the store reuses its slots while it is one array. The size of that
   * array must then be a power of two, and a view of it could change.
   */
  readonly isRing: boolean;
  /** The size of the one array to go on in, or `undefined` for chunks. */
  sizeFor(need: Need): number | undefined;
}

/** A ring that never grows. A store that outgrows it turns into chunks. */
export const ONE_RING: Layout = { isRing: true, sizeFor: () => undefined };

/** The lowest power of two that is at least `count`. */
export function powerOfTwoFor(count: number): number {
  return 1 << 32 - Math.clz32(count - 1);
}
