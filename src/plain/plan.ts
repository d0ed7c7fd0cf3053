// A plan says how to build plain data from a flat list of values. pack.ts makes both,
// and unpack.ts builds a copy from them. The states of a simulation nearly always have
// the same plan, so each of them takes little more memory than its numbers.

/** An entry for each object. The first is the whole. */
export type Plan = readonly Entry[];

export interface Entry {
  /** As in `Parts`, or "Dictionary" for no prototype, or `LIST`. */
  readonly shape: string;
  /** For each item: the name of a field, the place of an object, or `VALUE`. */
  readonly slots: (string | number | typeof VALUE)[];
}

/** The item is the next one of the values. */
export const VALUE = null;

/** A long array or typed array with no object in it. Its one value is a copy of it. */
export const LIST = "List";

/**
 * Whether a plan is for one plain object of primitives, as most are. Those are packed
 * and unpacked by a shorter path, which leaves the engine less to compile.
 */
export function isFlat(plan: Plan): boolean {
  const { shape, slots } = plan[0]!;
  return plan.length === 1 && shape === "Object" && !slots.includes(0);
}

export function isSamePlan(a: Plan, b: Plan): boolean {
  if (a === b) return true;
  return a.length === b.length && a.every(({ shape, slots }, i) => {
    const other = b[i]!;
    return shape === other.shape && slots.length === other.slots.length &&
      slots.every((slot, place) => slot === other.slots[place]);
  });
}
