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
export function printAsSummary(
  { prototype }: { prototype: Inspectable },
): void {
  const name: string = Reflect.get(prototype, Symbol.toStringTag);
  Object.defineProperty(prototype, INSPECT, {
    value(this: Inspectable) {
      return summary(name, this);
    },
    writable: true,
    configurable: true,
  });
}

/**
 * A plain object to print in place of a sequence. The runtime formats it, and
 * so takes care of colour, depth and width.
 */
function summary(name: string, sequence: Inspectable): object {
  const { index, oldest, evaluated, exhausted, size } = sequence;
  const length = Math.min(evaluated - oldest, SHOWN);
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
