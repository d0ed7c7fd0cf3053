// The libraries to beat, and the cache that people write by hand.

import cachedIterable from "cached-iterable";
import * as iterTools from "iter-tools-es";
import iterableLookahead from "iterable-lookahead";

export { default as tsdotnetMemoize } from "@tsdotnet/memoize";
export { memoize as ixMemoize } from "ix/iterable/operators/memoize";
export { memoize as ixMemoizeAsync } from "ix/asynciterable/operators/memoize";

export const TSDOTNET = "@tsdotnet/memoize";
export const CACHED = "cached-iterable";
export const IX = "ix";
export const LOOKAHEAD = "iterable-lookahead";
export const ITER_TOOLS = "iter-tools-es";
export const DENQUE = "denque";
export const STRTOK = "strtok3";
export const PEERS = [
  TSDOTNET,
  CACHED,
  IX,
  LOOKAHEAD,
  ITER_TOOLS,
  DENQUE,
  STRTOK,
];

// These two packages ship no types.
export const { CachedSyncIterable, CachedAsyncIterable }: {
  CachedSyncIterable: new <T>(source: Iterable<T>) => Iterable<T> & {
    [index: number]: { value: T };
    touchNext(count: number): { value: T };
  };
  CachedAsyncIterable: new <T>(source: AsyncIterable<T>) => AsyncIterable<T> & {
    touchNext(count: number): Promise<{ value: T }>;
  };
} = cachedIterable;

export const lookahead: <T>(
  source: Iterable<T>,
  size: number,
) => Iterable<T> & { ahead(offset: number): T | undefined } = iterableLookahead;

// Its types leave out the window's documented `get`.
export const windowAhead = iterTools.windowAhead as unknown as <T>(
  size: number,
  source: Iterable<T>,
) => Iterable<{ get(offset: number): T | undefined }>;

export class ArrayCache<T> {
  readonly #values: T[] = [];
  readonly #iterator: Iterator<T>;
  #done = false;

  constructor(source: Iterable<T>) {
    this.#iterator = source[Symbol.iterator]();
  }

  at(index: number): T | undefined {
    const values = this.#values;
    while (values.length <= index && !this.#done) {
      const result = this.#iterator.next();
      if (result.done) this.#done = true;
      else values.push(result.value);
    }
    return values[index];
  }

  [Symbol.iterator](): Iterator<T> {
    let index = 0;
    return {
      next: () => {
        const value = this.at(index) as T;
        return { value, done: index++ >= this.#values.length };
      },
    };
  }
}

/** The same for a recurrence. */
export class ArrayMemo<T> {
  readonly #values: T[];
  readonly #rule: (n: number, self: ArrayMemo<T>) => T;

  constructor(rule: (n: number, self: ArrayMemo<T>) => T, prefix: T[]) {
    this.#values = [...prefix];
    this.#rule = rule;
  }

  at(index: number): T {
    const values = this.#values;
    while (values.length <= index) values.push(this.#rule(values.length, this));
    return values[index];
  }

  /** Only the cached values, which are all that a rule can loop over. */
  [Symbol.iterator](): Iterator<T> {
    return this.#values[Symbol.iterator]();
  }
}
