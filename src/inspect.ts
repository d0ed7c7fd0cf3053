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
 * Makes a tagged class print as a plain object with some fields. The runtime
 * formats that, and so takes care of colour, depth and width.
 *
 * The method is added from outside, so that it stays out of the class's type. A
 * protected member there would make the types of two copies of this package
 * incompatible.
 */
export function printAs<S extends object>(
  { prototype }: { prototype: S },
  fieldsOf: (object: S) => object,
): void {
  const name = Reflect.get(prototype, Symbol.toStringTag) as string;
  Object.defineProperty(prototype, INSPECT, {
    value(this: S) {
      // Deno and Node print the name of the class, and Bun its tag.
      const Named = { [name]: class {} }[name]!;
      setTag(Named, name);
      try {
        return Object.assign(new Named(), fieldsOf(this));
      } catch {
        // A prototype or a Proxy has no private fields, and printing must not throw.
        return new Named();
      }
    },
    writable: true,
    configurable: true,
  });
}

/** Makes a class of sequences print its counts and its first values. */
export function printAsSummary<S extends Inspectable>(
  Class: { prototype: S },
  isInMemory: (sequence: S, index: number) => boolean,
): void {
  printAs(Class, (sequence) => {
    const { index, oldest, evaluated, exhausted, size } = sequence;
    // With `checkpoint`, a known value may be gone, and printing computes nothing.
    let length = 0;
    while (length < SHOWN && isInMemory(sequence, oldest + length)) length++;
    return Object.assign(
      {},
      index !== undefined && { index },
      oldest > 0 && { oldest },
      { evaluated, exhausted },
      size !== undefined && { size },
      { first: Array.from({ length }, (_, i) => sequence.recall(oldest + i)) },
    );
  });
}
