// What each typed array can hold.

import { invalid, show } from "../checks.ts";

/** A plain array or a typed one. */
export interface Chunk {
  [offset: number]: unknown;
  readonly length: number;
}

export interface TypedChunk extends Chunk, Iterable<unknown> {
  set(values: Chunk, offset?: number): void;
  subarray(start: number, end: number): TypedChunk;
}

/** Kinds of array that share a rule for what fits. `Any` is without a type. */
export const Family = {
  Any: 0,
  Float64: 1,
  Float: 2,
  Int: 3,
  Uint: 4,
  Big: 5,
} as const;

export interface ElementType {
  readonly array: new (length: number) => TypedChunk;
  readonly family: number;
}

export const FLOAT64: ElementType = {
  array: Float64Array,
  family: Family.Float64,
};

export function elementType(type: unknown): ElementType {
  const match = typeof type === "function" &&
    Object.hasOwn(type, "BYTES_PER_ELEMENT") &&
    /^(Float64|Float|Int|Uint|Big)\w*Array$/.exec(type.name);
  if (!match) {
    throw new TypeError(
      `Cannot use ${show(type)} as type: ` +
        "expected a built-in typed array constructor such as Float64Array",
    );
  }
  return {
    array: type as never,
    family: Family[match[1] as keyof typeof Family],
  };
}

/** Whether all of a typed array of that name fits, given that one value does. */
export function holdsAll(type: ElementType, name: string): boolean {
  return name === type.array.name || type.family === Family.Float64;
}

export function misfit(
  type: ElementType,
  index: number,
  value: unknown,
): Error {
  const { name } = type.array;
  const isBig = type.family === Family.Big;
  const bits = BigInt(/\d+/.exec(name)![0]);
  const low = name.includes("Int") ? -(2n ** (bits - 1n)) : 0n;
  const holds = name.startsWith("Float")
    ? `numbers that do not overflow ${bits} bits`
    : `${isBig ? "bigints" : "integers"} from ${low} to ${
      low + 2n ** bits - 1n
    }`;
  return invalid(
    value,
    isBig ? "bigint" : "number",
    `Cannot store ${show(value)} at index ${index}: ${name} holds ${holds}`,
  );
}
