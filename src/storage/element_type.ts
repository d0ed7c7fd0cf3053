// The arrays that values are kept in, and what each can hold.

import { invalid, show } from "../checks.ts";

/** A plain array or a typed one. */
export interface Slots {
  [slot: number]: unknown;
  readonly length: number;
  slice(start: number, end: number): Slots;
}

export interface TypedSlots extends Slots {
  set(values: ArrayLike<unknown>, slot: number): void;
  subarray(start: number, end: number): TypedSlots;
}

/**
 * Arrays that share a rule for what fits. Without a `type`, storage widens from
 * `Int32` through `Float64` to `Any`.
 */
export const Family = {
  Any: 0,
  Int32: 1,
  Float64: 2,
  Uint: 3,
  Int: 4,
  Float: 5,
  Big: 6,
} as const;

export interface ElementType {
  readonly array: new (length: number) => Slots;
  readonly family: number;
}

export const ANY: ElementType = { array: Array, family: Family.Any };
const INT32: ElementType = { array: Int32Array, family: Family.Int32 };
const FLOAT64: ElementType = { array: Float64Array, family: Family.Float64 };

/** The element type that the `type` option names. */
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

/** The narrowest type that holds `value` exactly, and all that `least` does. */
export function typeFor(value: unknown, least = INT32): ElementType {
  if (typeof value !== "number") return ANY;
  return least === INT32 && !Object.is(value | 0, value) ? FLOAT64 : least;
}

/** Whether every value of a typed array of that name fits. */
export function holdsAll(
  { array, family }: ElementType,
  name: string,
): boolean {
  return name === array.name ||
    (family === Family.Float64 && !name.startsWith("Big")) ||
    (family === Family.Int32 && /^(Int|Uint8|Uint16)/.test(name));
}

export function allocate(type: ElementType, length: number): Slots {
  // One kind of plain array, whatever goes into it: see slots.ts.
  return type === ANY ? new Array(length).fill(null) : new type.array(length);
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
  const high = low + 2n ** bits - 1n;
  const holds = name.startsWith("Float")
    ? `numbers that do not overflow ${bits} bits`
    : `${isBig ? "bigints" : "integers"} from ${low} to ${high}`;
  return invalid(
    value,
    isBig ? "bigint" : "number",
    `Cannot store ${show(value)} at index ${index}: ${name} holds ${holds}`,
  );
}
