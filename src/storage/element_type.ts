// The arrays that values are kept in, and what each can hold.

import { invalid, show, tagOf } from "../checks.ts";
import type { TypedArrayConstructor } from "../types.ts";

/** A plain array or a typed one. */
export interface Slots {
  [slot: number]: unknown;
  readonly length: number;
  slice(start: number, end: number): Slots;
  indexOf(value: unknown, from: number): number;
}

export interface TypedSlots extends Slots {
  set(values: ArrayLike<unknown>, slot: number): void;
  subarray(start: number, end: number): TypedSlots;
}

/** Groups of array classes. Within a group, the same check says if a value fits. */
export const Family = { Uint: 0, Float: 1, Int: 2, Big: 3, Any: 4 } as const;

export interface ElementType {
  readonly array: new (length: number) => Slots;
  readonly family: number;
  /** The size of one element. */
  readonly bytes: number;
}

// Without a `type`, each chunk is the first of these three that can hold all
// its values. A value that does not fit moves its chunk to a later one.
export const INT32: ElementType = {
  array: Int32Array,
  family: Family.Int,
  bytes: 4,
};
const FLOAT64: ElementType = {
  array: Float64Array,
  family: Family.Float,
  bytes: 8,
};
export const ANY: ElementType = { array: Array, family: Family.Any, bytes: 8 };

/** The element type that the `type` option names. */
export function elementType(type: unknown): ElementType {
  if (type === Float64Array) return FLOAT64;
  const family = hasElementSize(type) && familyOf(`${type.name}`);
  if (!family) {
    throw new TypeError(
      `Cannot use ${show(type)} as type: ` +
        "expected a built-in typed array constructor such as Float64Array",
    );
  }
  return {
    array: type,
    family: Family[family],
    bytes: type.BYTES_PER_ELEMENT,
  };
}

/** The family of the typed array class called `name`, if there is one. */
function familyOf(name: string): keyof typeof Family | undefined {
  if (!name.endsWith("Array")) return undefined;
  return (["Float", "Int", "Uint", "Big"] as const).find((family) =>
    name.startsWith(family)
  );
}

/** A subclass only inherits its size, so it does not count. */
function hasElementSize(type: unknown): type is TypedArrayConstructor<Slots> {
  return typeof type === "function" && Object.hasOwn(type, "BYTES_PER_ELEMENT");
}

/** The narrowest type that holds `value` exactly. */
export function typeFor(value: unknown): ElementType {
  if (typeof value !== "number") return ANY;
  return Object.is(value | 0, value) ? INT32 : FLOAT64;
}

/** Whether `type` can hold every value of the typed array class called `name`. */
export function holdsAll(type: ElementType, name: string): boolean {
  return name === type.array.name ||
    (type === FLOAT64 && !name.startsWith("Big")) ||
    (type === INT32 &&
      ["Int", "Uint8", "Uint16"].some((start) => name.startsWith(start)));
}

export function allocate(type: ElementType, length: number): Slots {
  if (type !== ANY) return new type.array(length);
  // `new Array(length)` would have holes, which V8 treats as another kind of
  // array, and each extra kind slows the reads. Doubling reaches `length`
  // exactly, because it is always a power of two.
  let array = [0, 0, 0, 0, 0, 0, 0, 0];
  while (array.length < length) array = array.concat(array);
  return array;
}

export function misfit(
  type: ElementType,
  index: number,
  value: unknown,
): Error {
  const { name } = type.array;
  const isBig = type.family === Family.Big;
  const bits = 8 * type.bytes;
  // A build for an older target turns `**` into `Math.pow`, which takes no
  // bigint, and has no form for a bigint literal.
  const low = BigInt(name.includes("Int") ? -(2 ** (bits - 1)) : 0);
  const high = low + BigInt(2 ** bits) - BigInt(1);
  const holds = type.family === Family.Float
    ? `numbers that do not overflow ${bits} bits`
    : `${isBig ? "bigints" : "integers"} from ${low} to ${high}`;
  const advice = Array.isArray(value) || ArrayBuffer.isView(value)
    ? "use fromChunks for a source that gives blocks of values"
    : tagOf(value) === "[object Promise]"
    ? "yield it from an async generator, and read that with AsyncReiterator"
    : "convert the value, or change the type option";
  return invalid(
    value,
    isBig ? "bigint" : "number",
    `Cannot store ${show(value)} at index ${index}: ` +
      `${name} holds ${holds}, so ${advice}`,
  );
}
