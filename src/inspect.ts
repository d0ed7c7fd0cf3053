// What `console.log` shows.

/** Deno, Node and Bun all look for a method under this key. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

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
 * A plain object to print in place of a sequence. The runtime formats it, and
 * so takes care of colour, depth and width.
 */
export function summary(name: string, sequence: Inspectable): object {
  const { index, oldest, evaluated, exhausted, size } = sequence;
  const length = Math.min(evaluated - oldest, SHOWN);
  // Deno and Node print the name of the class, and Bun its tag.
  const Named = { [name]: class {} }[name]!;
  Object.defineProperty(Named.prototype, Symbol.toStringTag, { value: name });
  return Object.assign(
    new Named(),
    index !== undefined && { index },
    oldest > 0 && { oldest },
    { evaluated, exhausted },
    size !== undefined && { size },
    { first: Array.from({ length }, (_, i) => sequence.recall(oldest + i)) },
  );
}
