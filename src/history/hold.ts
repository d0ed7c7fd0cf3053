// What a cache and its cursors need from the `history` option.

import type { Reader } from "./reader_tracker.ts";

/**
 * Tracks which values of a cache are still needed, by its readers or else by
 * its rule, and releases the others.
 */
export interface Tracker {
  /** The `history` option. */
  readonly history: number;
  /** The lowest index that is held. */
  readonly floor: number;
  /** At this length, a fill must call `release` again and check the limit. */
  readonly checkAt: number;
  /** The reader that is furthest behind, if readers hold the values. */
  readonly slowest?: Reader | undefined;
  /** Releases the values below `floor`, updates `checkAt`, and returns `floor`. */
  release(): number;
}

/** Says from which index on one cursor or Memo may read. */
export interface Hold {
  /** The first index that the cursor may read. */
  readonly oldest: number;
  /** If true, the cursor holds nothing, and can read only what others hold. */
  readonly hasLetGo: boolean;
  /** The index of the lowest open mark, if it is at the cursor or behind it. */
  readonly mark?: number | undefined;
  /** Whether `index` is at least `oldest`. */
  mayRead(index: number): boolean;
  /** Records a step to `index`, within the bound that `releaseIfDue` gave. */
  step(index: number): void;
  /** Records that the cursor has moved to `index`, forwards or backwards. */
  seek(index: number): void;
  /**
   * Releases the values that the cursor has left behind, once there are enough
   * to be worth it. Returns the index at which the cursor must call this again.
   */
  releaseIfDue(): number;
  /** Opens a mark. If that holds anything, it returns the function that closes it. */
  addMark(index: number): (() => void) | undefined;
  /** Arranges for `letGo` to be called if `cursor` is collected. */
  watch(cursor: object): void;
  letGo(): void;
}
