// What fits each kind of array, and the only code that indexes into a chunk.
//
// A load or store site that has seen more than four kinds of array goes
// megamorphic, and is two to three times slower from then on. So the cases of
// each switch below repeat one statement on purpose: each is a site of its
// own, and no family has more than four kinds.

import { invalid, show } from "./checks.ts";

/** A plain array or a typed one. */
export interface Chunk {
  [offset: number]: unknown;
  readonly length: number;
}

export interface TypedChunk extends Chunk, Iterable<unknown> {
  set(values: ArrayLike<unknown>, offset?: number): void;
  subarray(start: number, end: number): TypedChunk;
}

export interface ElementType {
  readonly array: new (length: number) => TypedChunk;
  readonly family: number;
}

// Not exported, because V8 folds only a module's private constants.
const ANY = 0;
const DOUBLE = 1;
const FLOAT = 2;
const SIGNED = 3;
const UNSIGNED = 4;
const BIGINT = 5;

/** The family of values stored without a `type`. */
export const UNTYPED = ANY;
export const FLOAT64: ElementType = { array: Float64Array, family: DOUBLE };

export function read(family: number, chunk: Chunk, offset: number): unknown {
  switch (family) {
    case ANY:
      return chunk[offset];
    case DOUBLE:
      return chunk[offset];
    case FLOAT:
      return chunk[offset];
    case SIGNED:
      return chunk[offset];
    case UNSIGNED:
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
  if (family === ANY) {
    chunk[offset] = value;
    return true;
  }
  if (typeof value !== "number") {
    if (family !== BIGINT || typeof value !== "bigint") return false;
    chunk[offset] = value;
    return chunk[offset] === value;
  }
  switch (family) {
    case DOUBLE:
      chunk[offset] = value;
      return true;
    case FLOAT:
      chunk[offset] = value;
      return Number.isFinite(chunk[offset]) || !Number.isFinite(value);
    case SIGNED:
      chunk[offset] = value;
      return chunk[offset] === value;
    case UNSIGNED:
      chunk[offset] = value;
      return chunk[offset] === value;
    default:
      return false;
  }
}

/** Copies one element. Unlike `read` then `write`, it never boxes a float. */
export function move(
  family: number,
  from: Chunk,
  offset: number,
  to: Chunk,
  place: number,
): unknown {
  switch (family) {
    case ANY:
      return to[place] = from[offset];
    case DOUBLE:
      return to[place] = from[offset];
    case FLOAT:
      return to[place] = from[offset];
    case SIGNED:
      return to[place] = from[offset];
    case UNSIGNED:
      return to[place] = from[offset];
    default:
      return to[place] = from[offset];
  }
}

export function elementType(type: unknown): ElementType {
  const name = typeof type === "function" && "BYTES_PER_ELEMENT" in type &&
    /^(Float64|Float|Int|Uint|Big)\w*Array$/.exec(type.name);
  if (!name) {
    throw new TypeError(
      `Cannot use ${show(type)} as type: ` +
        "expected a built-in typed array constructor such as Float64Array",
    );
  }
  const families: Record<string, number> = {
    Float64: DOUBLE,
    Float: FLOAT,
    Int: SIGNED,
    Uint: UNSIGNED,
    Big: BIGINT,
  };
  return { array: type as never, family: families[name[1]] };
}

/** Whether a typed array of that name is sure to fit, whatever it holds. */
export function holdsAll(
  { array, family }: ElementType,
  name: string,
): boolean {
  return name === array.name || (family === DOUBLE && !name.startsWith("Big"));
}

export function misfit(
  { array: { name }, family }: ElementType,
  index: number,
  value: unknown,
): Error {
  const bits = BigInt(/\d+/.exec(name)![0]);
  const low = name.includes("Int") ? -(1n << bits - 1n) : 0n;
  const holds = family > FLOAT
    ? `${family === BIGINT ? "bigints" : "integers"} ` +
      `from ${low} to ${low + (1n << bits) - 1n}`
    : `numbers that do not overflow ${bits} bits`;
  return invalid(
    value,
    family === BIGINT ? "bigint" : "number",
    `Cannot store ${show(value)} at index ${index}: ${name} holds ${holds}`,
  );
}
