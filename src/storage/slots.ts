// Where a value sits in a row of chunks, and the loads and stores that reach it.
//
// A load or store site that has seen more than four kinds of array goes
// megamorphic, and is two to three times slower from then on. So the branches
// of each function here repeat one statement on purpose: each is a site of its own,
// and no family has more than four kinds.

import { type Chunk, Family } from "./element_type.ts";

// V8 folds a module's own constants, but checks an import on each use. That is
// why the hot files copy what they import into local constants.
const { Any, Float64, Float, Int, Uint, Big } = Family;

const BITS = 15;
const SIZE = 1 << BITS;

/** Slots in a full chunk. At 10^6 values, under 2% of them are unused. */
export const CHUNK_SIZE: number = SIZE;

export function chunkNumber(slot: number): number {
  // A shift is quicker, but only right for 32-bit integers.
  return (slot | 0) === slot ? slot >> BITS : slot / SIZE | 0;
}

export function read(family: number, chunk: Chunk, offset: number): unknown {
  switch (family) {
    case Any:
      return chunk[offset];
    case Float64:
      return chunk[offset];
    case Float:
      return chunk[offset];
    case Int:
      return chunk[offset];
    case Uint:
      return chunk[offset];
    default:
      return chunk[offset];
  }
}

/** Stores a value and says whether it fitted, which reading it back shows. */
export function write(
  family: number,
  chunk: Chunk,
  offset: number,
  value: unknown,
): boolean {
  if (family === Any) {
    chunk[offset] = value;
    return true;
  }
  if (typeof value !== "number") {
    if (family !== Big || typeof value !== "bigint") return false;
    chunk[offset] = value;
    return chunk[offset] === value;
  }
  switch (family) {
    case Float64:
      chunk[offset] = value;
      return true;
    case Float:
      chunk[offset] = value;
      return Number.isFinite(chunk[offset]) || !Number.isFinite(value);
    case Int:
      chunk[offset] = value;
      return chunk[offset] === value;
    case Uint:
      chunk[offset] = value;
      return chunk[offset] === value;
    default:
      return false;
  }
}

/** Chunks in a row, and the indexes that may be read from them. */
export interface Span {
  readonly family: number;
  readonly list: Chunk[];
  /** The index of the first slot. */
  readonly base: number;
  readonly start: number;
  readonly end: number;
}

/**
 * Fills `out` with the values at `indexes`; false if one cannot be read. The
 * loop calls no helper, for only then does V8 lift its checks out of it.
 */
export function gather(span: Span, indexes: Chunk, out: Chunk): boolean {
  const { family, list, base, start, end } = span;
  for (let i = 0, count = indexes.length; i < count; i++) {
    const index = indexes[i] as number;
    if (!Number.isInteger(index) || index < start || index >= end) return false;
    const slot = index - base;
    const chunk = list[(slot | 0) === slot ? slot >> BITS : slot / SIZE | 0];
    const offset = slot & SIZE - 1;
    if (family === Float64) out[i] = chunk[offset];
    else if (family === Any) out[i] = chunk[offset];
    else if (family === Float) out[i] = chunk[offset];
    else if (family === Int) out[i] = chunk[offset];
    else if (family === Uint) out[i] = chunk[offset];
    else out[i] = chunk[offset];
  }
  return true;
}
