import { checkBlock, isDetached, lengthOf, typedName, view } from "../block.ts";
import type { Block } from "../types.ts";
import { END, type Pulled, type Puller, type Stepper } from "./puller.ts";

/** Whether `source` is an array or a typed array that has its built-in iterator. */
export function isPlainLoop(
  source: unknown,
  iterate: () => unknown,
): source is Block<unknown> {
  const values = Array.isArray(source)
    ? Array.prototype.values
    : typedName(source) && Uint8Array.prototype.values;
  // Another realm, such as an iframe, has its own copy of the built-in
  // function. That copy has the same source text.
  return !!values && (iterate === values || `${iterate}` === `${values}`);
}

/**
 * Reads an array by index. Like the array's iterator, it sees changes of
 * length.
 */
export class ArrayPuller<T> implements Puller<T>, Stepper {
  /** Unset for a plain array. */
  readonly typedName: string | undefined;
  readonly #array: Block<T>;
  readonly #role: string;
  #index = 0;

  constructor(array: Block<T>, role: string) {
    checkBlock(array, role);
    this.#array = array;
    this.typedName = typedName(array);
    this.#role = role;
  }

  get length(): number | undefined {
    return isDetached(this.#array) ? undefined : lengthOf(this.#array);
  }

  pull(): Pulled<T> {
    const array = this.#array;
    const index = this.#index++;
    if (!this.typedName) return index < array.length ? array[index]! : END;
    return array[index] ?? this.#end();
  }

  #end(): typeof END {
    checkBlock(this.#array, this.#role);
    return END;
  }

  /**
   * Up to `count` values at once, if this is a typed array. Plain arrays are
   * read one value at a time, because a getter would notice an early read.
   */
  pullBlock(count: number): Block<T> | undefined {
    if (!this.typedName) return;
    const start = this.#index;
    const end = Math.min(start + count, lengthOf(this.#array));
    return end > start
      ? view(this.#array, start, this.#index = end)
      : undefined;
  }

  step(): IteratorResult<T> {
    const value = this.pull();
    return { value, done: value === END } as IteratorResult<T>;
  }

  jump(gap: number): number {
    this.#index += gap;
    return 0;
  }

  close(): void {}

  /** The array's own iterator, advanced to where this puller has got. */
  detach(): Iterator<T> {
    const iterator = (this.#array as T[])[Symbol.iterator]();
    for (let i = 0; i < this.#index; i++) iterator.next();
    return iterator;
  }
}
