// The interfaces that every kind of source is wrapped in, and their helpers.

import { show } from "../checks.ts";

/** What a pull returns in place of a value when the source has ended. */
export const END: unique symbol = Symbol("end");

export type Pulled<T> = T | typeof END;

export interface Closable {
  /**
   * Closes the source, unless it has ended, thrown or been closed. Only a web
   * stream takes `reason`.
   */
  close(reason?: unknown): unknown;
}

export interface Puller<T> extends Closable {
  pull(): Pulled<T>;
  /** Skips up to `gap` values without reading them. Returns how many are left. */
  jump(gap: number): number;
}

/** A source that hands out iterator results, or promises of them. */
export interface Stepper extends Closable {
  /** The iterator or stream that is read. An array or a Memo has none. */
  readonly upstream?: object | undefined;
  step(): unknown;
  /** As in a Puller. A stream cannot skip, so it has none. */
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

/** The rare cases of `unwrap`, which must stay small enough for V8 to inline. */
function unwrapRare<T>(result: unknown, done: unknown): Pulled<T> {
  if (!isObject(result)) throw badResult(result);
  if (done) return END;
  const { value } = result as IteratorResult<T>;
  refusePromise(result, done, value);
  return value;
}

/**
 * Throws if a result is a promise. A promise has no `done` or `value`, so an
 * async iterator would otherwise look like an endless series of `undefined`.
 */
export function refusePromise(
  result: object,
  done: unknown,
  value: unknown,
): void {
  if (done === undefined && value === undefined && "then" in result) {
    if (isThenable(result)) abandon(result);
    throw badResult(result);
  }
}

export function ignore(): void {}

/**
 * For a promise from a user's function that nobody can await any more. Its
 * rejection must not end the process.
 */
export function abandon(promise: PromiseLike<unknown>): void {
  promise.then(undefined, ignore);
}

/** Closes a source and ignores a failure, because an earlier error matters more. */
export function closeQuietly(
  source: Closable | undefined,
  reason?: unknown,
): void {
  try {
    const closing = source?.close(reason);
    if (isThenable(closing)) abandon(closing);
  } catch {
    // `for...of` drops this error too.
  }
}
