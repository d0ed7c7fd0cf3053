// Version 2 of the format of a snapshot. Users have stored it, so every release
// must open it, and any change needs a new version. version_1.ts describes how the
// older one differs.
//
// A snapshot is an object with the fields of `Version2`. Three of its lists have
// the values of the sequence, each in rising order of index.
//
//   The options       prefix                       saved, newest
//   no `history`      all the values               empty
//   `history` alone   the last `history` values,   empty
//                     but none below `oldest`
//   `checkpoint`      from `oldest` to `prefixEnd` the rest that a replay needs
//
// With `checkpoint`, the newest stretch starts at the last multiple of that option
// which is not above `evaluated`, or at `prefixEnd` if that is later. `newest` has
// its last `widthOf` values, or all if it has fewer. `saved` has the values between
// the prefix and that stretch that are among the last `widthOf` before a multiple.
//
// A simulation has its block size as `checkpoint`, a `history` of 0, and no value in
// those lists. Only its snapshot has the fields `states` and `sums`, which are lists
// of cells whatever its `type` is.
//
// With `type`, a list is bytes. Those are the little-endian bytes of a typed array
// in base64, cut into several strings. Without `type`, a list has a cell for each
// value:
//
//   The value                         Its cell
//   null, a boolean, most numbers     itself
//   the other numbers                 "~NaN", "~Infinity", "~-Infinity" or "~-0"
//   undefined                         "~undefined"
//   a bigint                          "~x" and its hexadecimal digits, as in "~x-1f"
//   a string                          itself, after a "~" if it starts with one
//   anything else                     "~@" and its place in `objects`, as in "~@0"
//
// `objects` is a flat table with one entry for each object, function and symbol. So
// what was shared stays shared, and nothing depends on the order of keys.
//
//   ["Object", name, value, …]        A plain object. Names and values are cells.
//   ["Dictionary", name, value, …]    The same, with no prototype.
//   ["Array", element, …]             So is a "Set" written.
//   ["Sparse", length, index, element, …]   An array with holes.
//   ["Map", key, value, …]
//   ["Date", time]
//   ["Uint8Array", bytes, …]          So is each other typed array written.
//   ["Other", place, oddity, field]   What has that place in `others`.
//
// `others` has, by reference, all that is not plain data. `oddity` says in words what
// it was, such as "a function", and `field` names the nearest field that led to it,
// or is "". An object that a getter gave is there too, with "" as its oddity if it
// was plain.

import type { Cell, Entry } from "../plain/spell.ts";
import type { ElementType } from "../storage/element_type.ts";
import type { Block } from "../types.ts";

export const VERSION = 2;

/** V8 cannot make an array much longer, and Node 20 dies of the attempt. */
export const LONGEST_LIST = 100_000_000;

export interface Version2 {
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
  /** Where the prefix of the Memo that began the sequence ended, if that is known. */
  readonly beginningEnd: number | null;
  /** Objects below this index go back to version 1, so a replay does not compare them. */
  readonly comparedFrom: number;
  readonly prefix: Cell[];
  readonly saved: Cell[];
  readonly newest: Cell[];
  /**
   * The last values before `beginningEnd`, as they were at first. The ones before
   * them are in `prefix`, except with `history` alone, where they are not known.
   */
  readonly beginning: Cell[];
  /** A simulation's state at each multiple of `checkpoint`, from 0 to `evaluated`. */
  readonly states?: Cell[];
  /** What checksum.ts gives for each block of a simulation. */
  readonly sums?: Cell[];
  readonly objects: Entry[];
  readonly others: unknown[];
  /** What checksum.ts gives for the `CHECKED` fields, `states` and `sums`. */
  readonly checksum: number;
}

/** A snapshot that has yet to be checked. */
export type Fields = Partial<Record<keyof Version2, unknown>>;

export const CHECKED = [
  "version",
  "evaluated",
  "type",
  "history",
  "checkpoint",
  "oldest",
  "prefixEnd",
  "beginningEnd",
  "comparedFrom",
  "prefix",
  "saved",
  "newest",
  "beginning",
  "objects",
] as const;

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
  readonly comparedFrom: number;
  readonly prefix: List;
  readonly saved: List;
  readonly newest: List;
  readonly simulation?: StateLists | undefined;
}

/** The fields `states` and `sums`, with the states as objects. */
export interface StateLists {
  readonly states: ArrayLike<unknown>;
  readonly sums: ArrayLike<unknown>;
}

/** The fields `beginningEnd` and `beginning`, with the values as they are in a Memo. */
export interface Beginning {
  readonly end: number;
  readonly last: Block<unknown>;
}

/** What a Memo goes on from. */
export interface Resumed extends Contents<Block<unknown>> {
  readonly beginning: Beginning | undefined;
}

/** The fields of a snapshot that record its options. */
export function optionsOf(
  { type, history, checkpoint }: Shape,
): Pick<Version2, keyof Shape> {
  return {
    type: type?.array.name ?? null,
    history: history === undefined ? null : history + 0, // That turns -0 into 0.
    checkpoint: checkpoint ?? null,
  };
}

/** Whether there is `history` alone, so that old values are gone for good. */
export function isRolling({ history, checkpoint }: Shape): boolean {
  return history !== undefined && !checkpoint;
}

/** The first multiple of `checkpoint` from `index` on. */
export function roundUp(index: number, checkpoint: number): number {
  return Math.ceil(index / checkpoint) * checkpoint + 0; // That turns -0 into 0.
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
