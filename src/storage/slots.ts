// The loads and stores that reach a value.
//
// A load or store that has seen more than four kinds of array is two to three
// times slower from then on. So the branches here repeat one statement on
// purpose: V8 tracks each by itself, and no family has more than four kinds.

import { Family, type Slots } from "./element_type.ts";

const { Any, Int32, Float64, Uint, Int, Float, Big } = Family;

const BITS = 15;
const SIZE = 1 << BITS;

/** Slots in a chunk. At 10^6 values, under 2% of them are unused. */
export const CHUNK_SIZE: number = SIZE;

export function chunkNumber(offset: number): number {
  // A shift is quicker, but only right for 32-bit integers.
  return (offset | 0) === offset ? offset >> BITS : offset / SIZE | 0;
}

/** For a typed array that gives no value: only a transfer can empty one. */
export function lost(): never {
  throw new TypeError(
    "Cannot use the cache: a view of it from chunks() was transferred, " +
      "so transfer copies from slice(), read() or stream()",
  );
}

/** Loads from an array of the families that `Store.get` leaves to it. */
export function loadNarrow(
  family: number,
  array: Slots,
  slot: number,
): unknown {
  if (family === Int) return array[slot] ?? lost();
  if (family === Float) return array[slot] ?? lost();
  return array[slot] ?? lost();
}

/** Copies a value from one array to another, without boxing a float. */
export function carry(
  family: number,
  array: Slots,
  slot: number,
  out: Slots,
  to: number,
): void {
  if (family === Any) out[to] = array[slot];
  else if (family === Float64) out[to] = array[slot] ?? lost();
  else if (family === Uint) out[to] = array[slot] ?? lost();
  else if (family === Int) out[to] = array[slot] ?? lost();
  else if (family === Float) out[to] = array[slot] ?? lost();
  else out[to] = array[slot] ?? lost();
}

/** Stores a value, and says whether it fitted. */
export function save(
  family: number,
  array: Slots,
  slot: number,
  value: unknown,
): boolean {
  if (family === Any) {
    array[slot] = value;
    return true;
  }
  if (typeof value === "number") {
    if (family === Int32) {
      array[slot] = value;
      return Object.is(value | 0, value);
    }
    if (family === Float64) {
      array[slot] = value;
      return true;
    }
  }
  return saveNarrow(family, array, slot, value);
}

/** Reading a value back shows whether it fitted. */
function saveNarrow(
  family: number,
  array: Slots,
  slot: number,
  value: unknown,
): boolean {
  if (family === Big ? typeof value !== "bigint" : typeof value !== "number") {
    return false;
  }
  switch (family) {
    case Uint:
      array[slot] = value;
      return array[slot] === value;
    case Int:
      array[slot] = value;
      return array[slot] === value;
    case Float:
      array[slot] = value;
      return Number.isFinite(array[slot]) || !Number.isFinite(value);
    default:
      array[slot] = value;
      return array[slot] === value;
  }
}
