// A Memo as the source of a pick.
//
// A loop over a Memo starts at index 0, which a Memo with `history` may have
// left behind. A pick needs only the indexes that it was asked for, so it reads
// through `at` instead.

import {
  END,
  type Pulled,
  type Puller,
  type Stepper,
} from "../source/puller.ts";

/** The part of a Memo that is used here. It keeps the cache out of `multiNth`. */
interface Memo<T> {
  readonly [Symbol.toStringTag]: string;
  readonly evaluated: number;
  at(index: number): T | undefined;
  has(index: number): boolean;
}

/** A puller for a Memo, and `undefined` for any other source. */
export function openMemo<T>(source: unknown): MemoPuller<T> | undefined {
  // It goes by the tag, because a Memo may be from another copy of the package.
  const memo = source as Memo<T> | undefined;
  const isMemo = memo?.[Symbol.toStringTag] === "Memo" && "evaluated" in memo;
  return isMemo ? new MemoPuller(memo) : undefined;
}

class MemoPuller<T> implements Puller<T>, Stepper {
  readonly #memo: Memo<T>;
  #index = 0;

  constructor(memo: Memo<T>) {
    this.#memo = memo;
  }

  pull(): Pulled<T> {
    const index = this.#index++;
    const value = this.#memo.at(index);
    return value !== undefined || this.#memo.has(index) ? value as T : END;
  }

  step(): IteratorResult<T> {
    const value = this.pull();
    return { value, done: value === END } as IteratorResult<T>;
  }

  /** Skips the values that were computed, whether or not they are still kept. */
  jump(gap: number): number {
    const known = Math.min(gap, this.#memo.evaluated - this.#index);
    this.#index += known;
    return gap - known;
  }

  close(): void {}
}
