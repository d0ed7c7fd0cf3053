// The classes of a Memo with `type` or `history`. They differ only in a quicker
// `at`, and repeat its text on purpose.
//
// An engine compiles a function for all that it has seen there. Each read of an
// array here sees three kinds at most, whatever other Memos the program has. A
// function cannot make these classes, because they would then share one `at`
// and all that it has seen. With `history`, the classes for no `type` read a ring
// themselves, so that a rule with several reads is still inlined.
//
// The price is that a program which uses over four of these classes makes a Memo
// more slowly.

import type { Settings } from "../cache/options.ts";
import type { CheckpointCache } from "../checkpoint/checkpoint_cache.ts";
import { Family } from "../storage/element_type.ts";
import { CHUNK_SIZE, throwTransferred } from "../storage/slots.ts";
import { cacheOf, Memo } from "./memo.ts";

const MASK = CHUNK_SIZE - 1;

class Int8Memo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.arrays()!;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) {
      const array = store.chunks === undefined
        ? store.tail
        : store.arrayOf(index);
      return array[index & MASK] as T ?? throwTransferred();
    }
    return this.#cache.endOrThrow(index);
  }
}

class Int16Memo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.arrays()!;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) {
      const array = store.chunks === undefined
        ? store.tail
        : store.arrayOf(index);
      return array[index & MASK] as T ?? throwTransferred();
    }
    return this.#cache.endOrThrow(index);
  }
}

class Int32Memo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.arrays()!;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) {
      const array = store.chunks === undefined
        ? store.tail
        : store.arrayOf(index);
      return array[index & MASK] as T ?? throwTransferred();
    }
    return this.#cache.endOrThrow(index);
  }
}

class FloatMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.arrays()!;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) {
      const array = store.chunks === undefined
        ? store.tail
        : store.arrayOf(index);
      return array[index & MASK] as T ?? throwTransferred();
    }
    return this.#cache.endOrThrow(index);
  }
}

class BigIntMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.arrays()!;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= 0 && index < store.length) ||
      this.#cache.fill(index) >= 0
    ) {
      const array = store.chunks === undefined
        ? store.tail
        : store.arrayOf(index);
      return array[index & MASK] as T ?? throwTransferred();
    }
    return this.#cache.endOrThrow(index);
  }
}

class RollingMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.arrays()!;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= store.floor &&
        index < store.length) ||
      this.#cache.fill(index, this.#cache.ruleHold) >= 0
    ) {
      return store.chunks === undefined
        ? store.tail[index & store.mask] as T
        : store.get(index);
    }
    return this.#cache.endOrThrow(index, this.#cache.ruleHold);
  }
}

class TypedRollingMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this);
  readonly #store = this.#cache.arrays()!;

  override at(index: number): T | undefined {
    const store = this.#store;
    if (
      (Number.isInteger(index) && index >= store.floor &&
        index < store.length) ||
      this.#cache.fill(index, this.#cache.ruleHold) >= 0
    ) return store.get(index);
    return this.#cache.endOrThrow(index, this.#cache.ruleHold);
  }
}

class CheckpointMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this) as CheckpointCache<T>;

  override at(index: number): T | undefined {
    const cache = this.#cache;
    const { floor, length } = cache.current;
    if (
      (Number.isInteger(index) && index >= floor && index < length) ||
      cache.fetch(index)
    ) {
      const store = cache.current;
      return store.chunks === undefined
        ? store.tail[index & store.mask] as T
        : store.get(index);
    }
    return cache.savedOrEnd(index);
  }
}

export class TypedCheckpointMemo<T, V> extends Memo<T, V> {
  readonly #cache = cacheOf(this) as CheckpointCache<T>;

  override at(index: number): T | undefined {
    const cache = this.#cache;
    const { floor, length } = cache.current;
    if (
      (Number.isInteger(index) && index >= floor && index < length) ||
      cache.fetch(index)
    ) return cache.current.get(index);
    return cache.savedOrEnd(index);
  }
}

/** By the bytes of an element. Signed and unsigned integers share a class. */
const INTEGERS = { 1: Int8Memo, 2: Int16Memo, 4: Int32Memo };

// Snapshot tests print an object's constructor, and strict matchers compare it.
for (
  const { prototype } of [
    ...Object.values(INTEGERS),
    FloatMemo,
    BigIntMemo,
    RollingMemo,
    CheckpointMemo,
    TypedRollingMemo,
    TypedCheckpointMemo,
  ]
) {
  prototype.constructor = Memo;
}

/** The class for these settings, if it is not Memo itself. */
export function variantFor(
  { type, history, checkpoint }: Settings,
): typeof Memo | undefined {
  if (checkpoint) return type ? TypedCheckpointMemo : CheckpointMemo;
  if (history !== undefined) return type ? TypedRollingMemo : RollingMemo;
  if (type?.family === Family.Float) return FloatMemo;
  if (type?.family === Family.Big) return BigIntMemo;
  return type && INTEGERS[type.bytes as keyof typeof INTEGERS];
}
