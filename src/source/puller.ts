// One shape for whatever gives values.

import { show } from "../checks.ts";

/** What a pull gives in place of a value, once there is none. */
export const END: unique symbol = Symbol();

export type Pulled<T> = T | typeof END;

export interface Closable {
  /** Closes the source, unless it has ended, thrown or been closed. */
  close(): unknown;
}

export interface Puller<T> extends Closable {
  pull(): Pulled<T>;
}

/** A source that hands out iterator results, or promises of them. */
export interface Stepper extends Closable {
  step(): unknown;
  /** Skips what it can of `gap` values without a step, and returns the rest. */
  jump?(gap: number): number;
}

export const ASYNC_HINT =
  "it is asynchronous, so use AsyncReiterator or multiNthAsync";

export function isObject(value: unknown): value is object {
  return typeof value === "object"
    ? value !== null
    : typeof value === "function";
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown>)?.then === "function";
}

export function badResult(result: unknown): Error {
  return new TypeError(
    `Cannot use ${show(result)} from the source's next(): ` +
      (isThenable(result) ? ASYNC_HINT : "expected { done, value }"),
  );
}

/** Reads an iterator result as a loop does: `done` once, then `value` once. */
export function unwrap<T>(result: unknown): Pulled<T> {
  const done = (result as IteratorResult<T>)?.done;
  return done === false
    ? (result as IteratorResult<T>).value
    : unwrapRare(result, done);
}

/** Apart, so that `unwrap` is small enough to inline. */
function unwrapRare<T>(result: unknown, done: unknown): Pulled<T> {
  if (!isObject(result)) throw badResult(result);
  if (done) return END;
  const { value } = result as IteratorResult<T>;
  refusePromise(result, done, value);
  return value;
}

/** Unchecked, promises would read as endless `undefined`. */
export function refusePromise(
  result: object,
  done: unknown,
  value: unknown,
): void {
  if (done === undefined && value === undefined && "then" in result) {
    throw badResult(result);
  }
}

export function ignore(): void {}

/** Closes a source when an earlier error is the one to report. */
export function closeQuietly(source: Closable | undefined): void {
  try {
    const closing = source?.close();
    if (isThenable(closing)) closing.then(undefined, ignore);
  } catch {
    // `for...of` drops this error too.
  }
}
