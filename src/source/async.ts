// One iterator shape for async iterables, streams and synchronous sources.

import {
  checkIterator,
  type Closable,
  closeQuietly,
  isDone,
  isThenable,
  open,
} from "./sync.ts";
import type { AsyncSource, Source } from "../types.ts";

type Result<T> = IteratorResult<T, unknown>;

export interface AsyncPuller<T> extends Closable {
  next(): Result<T> | PromiseLike<Result<T>>;
}

/** The iterator of a source. Nothing is pulled, but a stream is locked. */
export function openAsync<T>(source: AsyncSource<T>): AsyncPuller<T> {
  const given = source as
    | Partial<Iterable<T> & AsyncIterable<T> & ReadableStream<T>>
    | undefined;
  if (typeof given?.getReader === "function") {
    return fromReader(given.getReader());
  }
  const iterate = given?.[Symbol.asyncIterator];
  if (typeof iterate === "function") {
    return checkIterator(iterate.call(source), source, "a source");
  }
  const iterator = open(source as Source<T>);
  return given![Symbol.iterator] ? fromIterable(iterator) : iterator;
}

// A stream's own iterator would queue its cancel behind a stalled read.
function fromReader<T>(reader: ReadableStreamDefaultReader<T>): AsyncPuller<T> {
  return {
    async next() {
      let result: Result<T> | undefined;
      try {
        return result = await reader.read() as Result<T>;
      } finally {
        if (!result || result.done) reader.releaseLock();
      }
    },
    return() {
      const cancelling = reader.cancel();
      reader.releaseLock();
      return cancelling;
    },
  };
}

function fromIterable<T>(iterator: Iterator<T>): AsyncPuller<T> {
  let running = false;
  const close = () => iterator.return?.();
  return {
    next() {
      running = true;
      const result = iterator.next();
      running = false;
      return awaitValue(result, iterator);
    },
    // A generator that asks for its own close cannot get it while it runs.
    return: () => running ? Promise.resolve().then(close) : close(),
  };
}

/** Awaits a synchronous iterator's value, and closes it if that rejects. */
export function awaitValue<T>(
  result: Result<T>,
  iterator?: Closable,
): Result<T> | Promise<Result<T>> {
  if (isDone(result) || !isThenable(result.value)) return result;
  return Promise.resolve(result.value).then(
    (value) => ({ done: false, value: value as T }),
    (error) => {
      closeQuietly(iterator);
      throw error;
    },
  );
}
