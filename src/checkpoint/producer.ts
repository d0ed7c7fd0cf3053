import type { Stretch } from "./stretch.ts";

/**
 * Why a stretch is computed: for a read in the first pass, to get past it to a later
 * one, or again.
 */
export type Purpose = "read" | "cross" | "replay";

/** Runs the user's function for a `CheckpointCache`, which decides when. */
export interface Producer<T> {
  readonly kind: "rule" | "fill";
  /**
   * Adds at least one value to `stretch`. It may go past `end`, or stop short of it
   * and be called again.
   */
  extend(stretch: Stretch<T>, end: number, purpose: Purpose): void;
  /** The error for a replay that did not give what the first pass gave. */
  findFault(replay: Replay<T>): Error | undefined;
}

/** A replay that has just been made, and is yet to be checked. */
export interface Replay<T> {
  readonly stretch: Stretch<T>;
  /** The stretch that the first pass has reached. */
  readonly newest: Stretch<T>;
  /** What cannot be done if it differs, in the words of an error. */
  readonly action: string;
  /** Whether what it is compared with came from a snapshot. */
  readonly wasResumed: boolean;
  /** As in a snapshot. */
  readonly comparedFrom: number;
}
