// The classes of a Memo with `type` or `history`. They differ only in `at`, and
// repeat its text on purpose.
//
// An engine compiles a function for all that it has seen there. With an `at` of
// its own, each family of arrays is read as directly as a Memo without options,
// whatever other Memos the program has.

import { elementType, Family } from "../storage/element_type.ts";
import { CHUNK_SIZE, throwTransferred } from "../storage/slots.ts";
import type { MemoOptions } from "../types.ts";
import { cacheOf, Memo } from "./memo.ts";

const MASK = CHUNK_SIZE - 1;

class UintMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.store;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) return store.arrayOf(index)[index & MASK] as T ?? throwTransferred();
    return this.#cache.endOrThrow(index);
  }
}

class IntMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.store;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) return store.arrayOf(index)[index & MASK] as T ?? throwTransferred();
    return this.#cache.endOrThrow(index);
  }
}

class FloatMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.store;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) return store.arrayOf(index)[index & MASK] as T ?? throwTransferred();
    return this.#cache.endOrThrow(index);
  }
}

/** With `history`, or with a `type` for bigints. */
class GeneralMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.store;
  readonly #hold = this.#cache.holds?.ofRule;

  override at(index: number): T | undefined {
    const store = this.#store;
    const hold = this.#hold;
    if (
      (Number.isInteger(index) && index < store.length &&
        index >= (hold === undefined ? 0 : hold.start)) ||
      this.#cache.fill(index, hold) >= 0
    ) return store.get(index);
    return this.#cache.endOrThrow(index, hold);
  }
}

// Snapshots print an object's constructor, and strict matchers compare it.
for (const { prototype } of [UintMemo, IntMemo, FloatMemo, GeneralMemo]) {
  prototype.constructor = Memo;
}

/** Picks the class for a Memo. Its constructor checks the options. */
export function classFor(
  options: MemoOptions<unknown, unknown> | undefined,
): typeof Memo {
  if ((options?.history ?? Infinity) !== Infinity) return GeneralMemo;
  if (!options?.type) return Memo;
  switch (elementType(options.type).family) {
    case Family.Uint:
      return UintMemo;
    case Family.Int:
      return IntMemo;
    case Family.Float:
      return FloatMemo;
    default:
      return GeneralMemo;
  }
}
