import { emptyOf, putField, putParts } from "./parts.ts";
import { isFlat, LIST, type Plan, VALUE } from "./plan.ts";

/**
 * A new copy of the data. `next` gives each of its values in turn, and `newObject`
 * gives an empty plain object.
 */
export function unpack(
  plan: Plan,
  next: () => unknown,
  newObject: () => object,
): object {
  if (isFlat(plan)) {
    const { slots } = plan[0]!;
    const object = newObject();
    for (let i = 0; i < slots.length; i += 2) {
      putField(object, slots[i] as string, asInteger(next()));
    }
    return object;
  }
  const items = plan.map(({ slots }) =>
    slots.map((slot) => slot === VALUE ? next() : slot)
  );
  // All are made before any is filled, because an object may refer to any other.
  const objects = plan.map(({ shape }, i) =>
    shape === "Object" ? newObject() : make(shape, items[i]!)
  );
  plan.forEach(({ shape, slots }, i) => {
    const object = objects[i]!;
    if (shape === LIST || ArrayBuffer.isView(object)) return;
    const linked = slots.map((slot, place) =>
      typeof slot === "number" ? objects[slot] : asInteger(items[i]![place])
    );
    putParts(object, shape, linked);
  });
  return objects[0]!;
}

/**
 * An integer that was stored among floats comes back as a float. No program can tell,
 * but a loop that starts from it computes with floats, and `%` then takes four times
 * as long.
 */
function asInteger(value: unknown): unknown {
  const isInteger = typeof value === "number" && Object.is(value | 0, value);
  return isInteger ? value | 0 : value;
}

/** A list or a typed array with its items, or else an empty object. */
function make(shape: string, items: unknown[]): object {
  if (shape === LIST) return (items[0] as unknown[]).slice();
  return emptyOf(shape) ?? new (Reflect.get(globalThis, shape))(items);
}
