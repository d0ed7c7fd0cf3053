// The shape of a benchmark, and the names that its report relies on.

/** One timed run. It returns a checksum. */
export type Run = () => number | Promise<number>;

/** How a race is timed. A whole program is larger in its first run. */
export type Method = typeof METHODS[number];
export const METHODS = ["first run", "warm"] as const;

export interface Race {
  /** The checksum that every contestant must return. */
  expected: number;
  /** Each makes its own state, untimed, and returns the run to time. */
  contestants: Record<string, () => Run | Promise<Run>>;
}

export interface Group {
  name: string;
  /** What the report calls a program, with the size of its first run. */
  title?: string;
  /** How often one run does a single operation. */
  count?: number;
  /** What a mixed process also does before this group. */
  mix?(): void;
  race(method: Method): Race;
}

export const OURS = "Reiterator";
export const OUR_FILL = "our own fill";
export const OUR_AT = "our own `at`";
export const OUR_FULL_MEMO = "the same without `history`";
export const OUR_UNTYPED = "the same without `type`";
export const OUR_LOOP = "our own `for...of`";
export const OWN_SLICE = "an array's own `slice`";
export const RING = "hand-written ring";
export const FLOOR = "flat typed array";
export const ARRAY_CACHE = "array cache";
export const BY_HAND = "hand-written loop";

export function verify(name: string, actual: number, expected: number): void {
  if (actual !== expected) {
    throw new Error(`${name} returned ${actual}, expected ${expected}`);
  }
}
