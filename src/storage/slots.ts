// The loads and stores that reach a value.
//
// A load or store that has seen more than four kinds of array is two to three
// times slower from then on. So the branches here repeat one statement on
// purpose: V8 tracks each by itself, and no family has more than four kinds.

import type { Block } from "../types.ts";
import * as types from "./element_type.ts";
import type { ElementType, Slots } from "./element_type.ts";
import type { Store } from "./store.ts";

// V8 folds a constant of this module, but loads an import at each use.
const ANY = types.ANY;
const INT32 = types.INT32;
const FLOAT64 = types.FLOAT64;
const { Uint, Float, Int, Big, Any } = types.Family;

const BITS = 15;
const SIZE = 1 << BITS;

/** Slots in a chunk. At 10^6 values, under 2% of them are unused. */
export const CHUNK_SIZE: number = SIZE;

export function chunkNumber(offset: number): number {
  // A shift is quicker, but only right for 32-bit integers.
  return (offset | 0) === offset ? offset >> BITS : offset / SIZE | 0;
}

/** For a typed array that gives no value: only a transfer can empty one. */
function throwTransferred(): never {
  throw new TypeError(
    "Cannot read the cache: a view from chunks() was transferred, " +
      "so pass a copy from slice(), read() or stream()",
  );
}

/** Returns an array of a store, unless a transfer has emptied it. */
export function intact(array: Slots): Slots {
  return array.length ? array : throwTransferred();
}

export function load(family: number, array: Slots, slot: number): unknown {
  return (family === Uint
    ? array[slot]
    : family === Float
    ? array[slot]
    : family === Int
    ? array[slot]
    : array[slot]) ?? throwTransferred();
}

/**
 * Sets each `out[i]` to the value at `indexes[i]`. Returns false if one of them
 * is not a stored index from `start` on.
 */
export function loadEach(
  { length, mask, base, chunks, tail, type: { family } = ANY }: Store<unknown>,
  start: number,
  indexes: Block<number>,
  out: Slots,
): boolean {
  // A single array spans four chunks at most, so it can pose as a row of them.
  const row = chunks ?? [tail, tail, tail, tail];
  const first = chunks ? base : start;
  // The loop calls no helper, because even an inlined one doubles its time.
  for (let i = 0, count = out.length; i < count; i++) {
    const index = indexes[i]!;
    if (!Number.isInteger(index) || index < start || index >= length) {
      return false;
    }
    const offset = index - first;
    const array =
      row[(offset | 0) === offset ? offset >> BITS : offset / SIZE | 0]!;
    const slot = index & mask;
    if (family === Any) out[i] = array[slot];
    else if (family === Float) out[i] = array[slot] ?? throwTransferred();
    else if (family === Uint) out[i] = array[slot] ?? throwTransferred();
    else if (family === Int) out[i] = array[slot] ?? throwTransferred();
    else out[i] = array[slot] ?? throwTransferred();
  }
  return true;
}

/** Stores a value, and says whether it fitted. */
export function save(
  type: ElementType,
  array: Slots,
  slot: number,
  value: unknown,
): boolean {
  if (type === ANY) {
    array[slot] = value;
    return true;
  }
  if (typeof value === "number") {
    if (type === INT32) {
      array[slot] = value;
      return Object.is(value | 0, value);
    }
    if (type === FLOAT64) {
      array[slot] = value;
      return true;
    }
  }
  return saveChecked(type.family, array, slot, value);
}

/** Reading a value back shows whether it fitted. */
function saveChecked(
  family: number,
  array: Slots,
  slot: number,
  value: unknown,
): boolean {
  if (family === Big ? typeof value !== "bigint" : typeof value !== "number") {
    return false;
  }
  if (family === Uint) {
    array[slot] = value;
    return array[slot] === value;
  }
  if (family === Int) {
    array[slot] = value;
    return array[slot] === value;
  }
  if (family === Float) {
    array[slot] = value;
    return Number.isFinite(array[slot]) || !Number.isFinite(value);
  }
  array[slot] = value;
  return array[slot] === value;
}
