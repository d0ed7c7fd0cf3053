// Version 1 of the format of a snapshot. Users have stored it, so every release
// must open it, and any change needs a new version.
//
// A snapshot is an object with the fields of `Version1`. It has three lists of
// values, each in rising order of index, and each spelled as runs.ts describes.
//
//   The options       prefix                       saved, newest
//   no `history`      all the values               empty
//   `history` alone   the last `history` values,   empty
//                     but none below `oldest`
//   `checkpoint`      from `oldest` to `prefixEnd` the rest that a replay needs
//
// With `checkpoint`, `newest` starts at the last multiple of that option which is
// not above `evaluated`, or at `prefixEnd` if that is later. `saved` has the
// values between the two lists that are among the last `widthOf` before a multiple.

import type { ElementType } from "../storage/element_type.ts";
import type { Run } from "./runs.ts";

export const VERSION = 1;

export interface Version1 {
  readonly version: typeof VERSION;
  /** The index after the last value, which is at most 2^53. */
  readonly evaluated: number;
  /** The name of the `type` option, such as "Uint8Array". */
  readonly type: string | null;
  /** It is `null` for `Infinity`. */
  readonly history: number | null;
  readonly checkpoint: number | null;
  /** The `oldest` option of the Memo that began the sequence. */
  readonly oldest: number;
  /** The index after the last of `prefix`. Without `checkpoint`, it is `evaluated`. */
  readonly prefixEnd: number;
  readonly prefix: Run[];
  readonly saved: Run[];
  readonly newest: Run[];
}

/** The options that decide what a snapshot holds. */
export interface Shape {
  readonly type: ElementType | undefined;
  readonly history: number | undefined;
  readonly checkpoint: number | undefined;
}

/** A snapshot with its values as they are in a Memo. */
export interface Contents<List = ArrayLike<unknown>> extends Shape {
  readonly evaluated: number;
  readonly oldest: number;
  readonly prefixEnd: number;
  readonly prefix: List;
  readonly saved: List;
  readonly newest: List;
}

/** The fields of a snapshot that record its options. */
export function optionsOf(
  { type, history, checkpoint }: Shape,
): Pick<Version1, keyof Shape> {
  return {
    type: type?.array.name ?? null,
    history: history === undefined ? null : history + 0, // That turns -0 into 0.
    checkpoint: checkpoint ?? null,
  };
}

/** Without `checkpoint`, the index of the first value of `prefix`. */
export function prefixStart(
  evaluated: number,
  oldest: number,
  history = Infinity,
): number {
  return Math.max(evaluated - history, oldest);
}

export function newestStart(
  evaluated: number,
  prefixEnd: number,
  checkpoint: number,
): number {
  return Math.max(evaluated - evaluated % checkpoint, prefixEnd);
}

/**
 * How many values are saved from each stretch. Even a rule that never looks back
 * has one saved, to check its replay by.
 */
export function widthOf(history: number, checkpoint: number): number {
  return Math.min(Math.max(history, 1), checkpoint);
}

/** How many values are saved from `start` up to `end`. */
export function countSaved(
  start: number,
  end: number,
  checkpoint: number,
  width: number,
): number {
  return savedBelow(end, checkpoint, width) -
    savedBelow(start, checkpoint, width);
}

/** How many would be, if the sequence started at 0 with no prefix. */
function savedBelow(index: number, checkpoint: number, width: number): number {
  const offset = index % checkpoint;
  return (index - offset) / checkpoint * width +
    Math.max(offset - checkpoint + width, 0);
}
