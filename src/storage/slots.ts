// Reads and writes of array elements. The code here repeats itself on purpose.
//
// An engine remembers which kinds of array each `array[slot]` in the source has
// seen. After more than four kinds, V8 is two to three times slower there for
// good. So each family of arrays has its own copy of a read, and no family has
// more than four kinds. JavaScriptCore can be several times slower at a write
// that has seen a few kinds, so each size in a family has its own copy of that.

import type { Block } from "../types.ts";
import * as types from "./element_type.ts";
import type { ElementType, Slots } from "./element_type.ts";

// Local copies are faster, because V8 loads an import again at each use.
const ANY = types.ANY;
const INT32 = types.INT32;
const { Any, Uint, Int, Float, Big } = types.Family;

const BITS = 15;
const SIZE = 1 << BITS;

/** The number of slots in a chunk. A million values leave under 2% unused. */
export const CHUNK_SIZE: number = SIZE;

export function chunkNumber(offset: number): number {
  // A shift is quicker, but only right for 32-bit integers.
  return (offset | 0) === offset ? offset >> BITS : offset / SIZE | 0;
}

/** A typed array of a store gives no value only if its buffer was transferred. */
export function throwTransferred(): never {
  throw new TypeError(
    "Cannot use the cache: a view of it from chunks() was transferred, " +
      "so transfer copies from slice(), read() or stream()",
  );
}

/** Returns an array of a store, unless a transfer has emptied it. */
export function intact(array: Slots): Slots {
  return array.length ? array : throwTransferred();
}

/** The fields of a Store that say where its values are. */
interface Stored {
  readonly type: ElementType | undefined;
  readonly length: number;
  readonly mask: number;
  readonly base: number;
  readonly chunks: readonly Slots[] | undefined;
  readonly tail: Slots;
}

/**
 * Sets each `out[i]` to the value at `indexes[i]`. Returns false if one of them
 * is not a stored index from `start` on.
 */
export function loadEach(
  { length, mask, base, chunks, tail, type: { family } = ANY }: Stored,
  start: number,
  indexes: Block<number>,
  out: Slots,
): boolean {
  // A single array may be several chunks long. Listing it that many times lets
  // the loop treat it as a row of chunks.
  const repeated = [tail];
  while (repeated.length * SIZE <= mask) repeated.push(tail);
  const row = chunks ?? repeated;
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

/**
 * Stores a value, and says whether it fitted. Each family has a function of its
 * own, so that V8 inlines only the ones that a program uses.
 */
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
  if (typeof value !== "number") return saveBig(type, array, slot, value);
  if (type === INT32) {
    array[slot] = value;
    return Object.is(value | 0, value);
  }
  const { family, bytes } = type;
  if (family === Float) return saveFloat(bytes, array, slot, value);
  if (family === Uint) return saveUint(bytes, array, slot, value);
  return family === Int && saveInt(bytes, array, slot, value);
}

// These read the value back. It differs if it did not fit, and is missing if the
// buffer was transferred. Every number fits a Float64Array, so that needs no read.

function saveUint(
  bytes: number,
  array: Slots,
  slot: number,
  value: number,
): boolean {
  if (bytes === 4) return (array[slot] = value) === array[slot];
  if (bytes === 2) return (array[slot] = value) === array[slot];
  return (array[slot] = value) === array[slot];
}

function saveInt(
  bytes: number,
  array: Slots,
  slot: number,
  value: number,
): boolean {
  if (bytes === 4) return (array[slot] = value) === array[slot];
  if (bytes === 2) return (array[slot] = value) === array[slot];
  return (array[slot] = value) === array[slot];
}

function saveFloat(
  bytes: number,
  array: Slots,
  slot: number,
  value: number,
): boolean {
  if (bytes === 8) {
    array[slot] = value;
    return true;
  }
  array[slot] = value;
  return Number.isFinite(array[slot]) || !Number.isFinite(value);
}

function saveBig(
  type: ElementType,
  array: Slots,
  slot: number,
  value: unknown,
): boolean {
  if (type.family !== Big || typeof value !== "bigint") return false;
  return (array[slot] = value) === array[slot];
}

/**
 * Joins parts of `Int32Array` and `Float64Array` chunks into one plain array,
 * which no built-in function does quickly.
 */
export function unpack(parts: Slots[]): unknown[] {
  const count = parts.reduce((sum, part) => sum + part.length, 0);
  const out = new Array<unknown>(count);
  let to = 0;
  for (const part of parts) {
    for (let i = 0; i < part.length; i++) out[to++] = part[i];
  }
  return out;
}
