// Opens an asynchronous source, or a synchronous one as `for await` does.

import type { AsyncSource, Source } from "../types.ts";
import { ArrayPuller } from "./array.ts";
import { IteratorPuller } from "./iterator.ts";
import {
  badResult,
  type Closable,
  closeQuietly,
  isObject,
  isThenable,
  refusePromise,
  type Stepper,
} from "./puller.ts";
import { openStream } from "./streams.ts";
import { openIterable } from "./sync.ts";

export interface AsyncStepper extends Stepper {
  /** The source, if it is an array. */
  readonly array?: ArrayPuller<unknown> | undefined;
}

/** Pulls nothing, but locks a stream. The caller awaits each step. */
export function openAsync(
  source: AsyncSource<unknown>,
  role = "a source",
): AsyncStepper {
  const stream = openStream(source, role);
  if (stream) return stream;
  const iterate = (source as AsyncIterable<unknown>)?.[Symbol.asyncIterator];
  if (typeof iterate === "function") {
    return new IteratorPuller(iterate.call(source), source, role);
  }
  const iterable = openIterable(source as Source<unknown>, role);
  return iterable
    ? awaitEach(iterable)
    // An iterator with only `next()` may be synchronous or asynchronous.
    : adapt(
      new IteratorPuller(source, source, role, "async"),
      (result) => isThenable(result) ? result : copyResult(result),
    );
}

/** Reads a synchronous source as `for await` does, which awaits each value. */
export function awaitEach(source: Stepper): AsyncStepper {
  return adapt(source, awaitValue);
}

/** Passes each result through `settle` as soon as the source has given it. */
function adapt(
  source: Stepper,
  settle: (result: unknown, source?: Closable) => unknown,
): AsyncStepper {
  let running = false;
  const close = () => {
    const result = source.close();
    return isObject(result) && !("then" in result) ? settle(result) : result;
  };
  return {
    upstream: source.upstream,
    array: source instanceof ArrayPuller ? source : undefined,
    step() {
      running = true;
      const result = source.step();
      running = false;
      return settle(result, source);
    },
    jump: (gap) => source.jump!(gap),
    // A generator cannot be closed while it runs, so a close that it asks for
    // itself is put off.
    close: () => running ? Promise.resolve().then(close) : close(),
  };
}

/**
 * Copies a result, because a synchronous iterator may change and reuse the
 * object while we await.
 */
function copyResult(
  result: unknown,
): { done?: boolean | undefined; value: unknown } {
  if (!isObject(result)) throw badResult(result);
  const { done, value } = result as IteratorResult<unknown>;
  refusePromise(result, done, value);
  return { done, value };
}

/**
 * Awaits a synchronous iterator's value. If that rejects, it closes the
 * iterator.
 */
function awaitValue(given: unknown, source?: Closable): unknown {
  const result = copyResult(given);
  const { done, value } = result;
  if (!isObject(value)) return result;
  return Promise.resolve(value).then((value) => ({ done, value }), (error) => {
    if (!done) closeQuietly(source);
    throw error;
  });
}
