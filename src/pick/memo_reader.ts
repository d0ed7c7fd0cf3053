// A Memo as the source of a pick.
//
// A loop over a Memo starts at index 0, which a Memo with `history` may have
// left behind. A pick needs only the indexes that it was asked for, so it reads
// through `at` instead.

import { SEEKABLE } from "../source/iterator.ts";

/** The part of a Memo that is used here. It keeps the cache out of `multiNth`. */
interface Memo<T> {
  readonly [Symbol.toStringTag]: string;
  readonly evaluated: number;
  at(index: number): T | undefined;
  has(index: number): boolean;
}

/** Gives a reader for a Memo, and any other source as it is. */
export function byIndex<S>(source: S): S | Iterable<never> {
  // It goes by the tag, because a Memo may be from another copy of the package.
  const memo = source as Memo<never> | undefined;
  const isMemo = memo?.[Symbol.toStringTag] === "Memo" && "evaluated" in memo;
  return isMemo ? new MemoReader(memo) : source;
}

/** A cursor that may be moved anywhere. Only reading a released value fails. */
class MemoReader<T> implements IterableIterator<T> {
  index = 0;
  readonly oldest = 0;
  readonly #memo: Memo<T>;

  static {
    SEEKABLE.add(this.prototype.next);
  }

  constructor(memo: Memo<T>) {
    this.#memo = memo;
  }

  get evaluated(): number {
    return this.#memo.evaluated;
  }

  next(): IteratorResult<T> {
    const index = this.index++;
    const value = this.#memo.at(index);
    const done = value === undefined && !this.#memo.has(index);
    return { value, done } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
