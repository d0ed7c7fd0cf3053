// What `console.log` shows.

import { setTag } from "./protocols.ts";

/** Deno, Node and Bun all look for a method under this key. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

const SHOWN = 8;

interface Inspectable {
  readonly index?: number;
  readonly oldest: number;
  readonly evaluated: number;
  readonly exhausted: boolean;
  readonly size: number | undefined;
  recall(index: number): unknown;
}

/**
 * Makes a tagged class print as a summary. The method is added from outside, so
 * that it stays out of the class's type. A protected member there would make
 * the types of two copies of this package incompatible.
 */
export function printAsSummary<S extends Inspectable>(
  { prototype }: { prototype: S },
  isInMemory: (sequence: S, index: number) => boolean,
): void {
  const name = Reflect.get(prototype, Symbol.toStringTag) as string;
  Object.defineProperty(prototype, INSPECT, {
    value(this: S) {
      return summary(name, this, (index) => isInMemory(this, index));
    },
    writable: true,
    configurable: true,
  });
}

/**
 * A plain object to print in place of a sequence. The runtime formats it, and
 * so takes care of colour, depth and width.
 */
function summary(
  name: string,
  sequence: Inspectable,
  isInMemory: (index: number) => boolean,
): object {
  const { index, oldest, evaluated, exhausted, size } = sequence;
  // With `checkpoint`, a known value may be gone, and printing computes nothing.
  let length = 0;
  while (length < SHOWN && isInMemory(oldest + length)) length++;
  // Deno and Node print the name of the class, and Bun its tag.
  const Named = { [name]: class {} }[name]!;
  setTag(Named, name);
  return Object.assign(
    new Named(),
    index !== undefined && { index },
    oldest > 0 && { oldest },
    { evaluated, exhausted },
    size !== undefined && { size },
    { first: Array.from({ length }, (_, i) => sequence.recall(oldest + i)) },
  );
}
