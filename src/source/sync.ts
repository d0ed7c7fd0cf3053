// The iterator protocol for synchronous sources, with hints for common slips.

import { isTypedArray, show, tagOf } from "../checks.ts";
import type { Source } from "../types.ts";

/** An iterator of either kind, as far as closing it goes. */
export interface Closable {
  return?(): unknown;
}

type Candidate<T> =
  | Partial<Iterable<T> & Iterator<T> & AsyncIterable<T> & ReadableStream<T>>
  | undefined;

const ASYNC_HINT =
  "it is asynchronous, so use AsyncReiterator or multiNthAsync";

/** The iterator of a source. Nothing is pulled. */
export function open<T>(source: Source<T>, role = "a source"): Iterator<T> {
  const given = source as Candidate<T>;
  const iterate = given?.[Symbol.iterator];
  if (typeof iterate === "function") {
    return checkIterator(iterate.call(source), source, role);
  }
  if (given?.[Symbol.asyncIterator] || given?.getReader) {
    throw new TypeError(`Cannot use ${show(source)} as ${role}: ${ASYNC_HINT}`);
  }
  return checkIterator(source as Iterator<T>, source, role);
}

export function checkIterator<I extends { next: unknown }>(
  iterator: I,
  source: unknown,
  role: string,
): I {
  if (typeof iterator?.next === "function") return iterator;
  const hint = typeof source === "function"
    ? ", so call the function first"
    : isThenable(source)
    ? ", so await the promise first"
    : "";
  throw new TypeError(
    `Cannot use ${show(source)} as ${role}: ` +
      `expected an iterable or an iterator${hint}`,
  );
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown>)?.then === "function";
}

export function isGeneratorFunction(value: unknown): boolean {
  return tagOf(value).endsWith("GeneratorFunction");
}

/** The source, if it is an array or typed array that iterates as built in. */
export function asArray(source: unknown): ArrayLike<unknown> | undefined {
  const builtIn = Array.isArray(source)
    ? Array.prototype.values
    : isTypedArray(source) && Uint8Array.prototype.values;
  return builtIn && (source as unknown[])[Symbol.iterator] === builtIn
    ? source as ArrayLike<unknown>
    : undefined;
}

/** Whether a result is the end. Throws if it is not a result at all. */
export function isDone<T>(
  result: IteratorResult<T, unknown>,
): result is IteratorReturnResult<unknown> {
  return result?.done !== false && isUnusualDone(result);
}

// Unchecked, a promise or a number would read as endless `undefined`.
function isUnusualDone(result: IteratorResult<unknown>): boolean {
  if (Object(result) === result && !isThenable(result)) return !!result.done;
  throw new TypeError(
    `Cannot use ${show(result)} from the source's next(): ` +
      (isThenable(result) ? ASYNC_HINT : "expected { done, value }"),
  );
}

/** Closes an iterator when an earlier error is the one to report. */
export function closeQuietly(iterator: Closable | undefined): void {
  try {
    const closing = iterator?.return?.();
    if (isThenable(closing)) closing.then(undefined, () => {});
  } catch {
    // `for...of` drops this error too.
  }
}
