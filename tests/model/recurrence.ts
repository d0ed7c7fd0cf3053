// The model of a recurrence. A pull is a call of the rule.

import fc from "fast-check";
import { Cursor, Sequence } from "./model.ts";

export class Recurrence extends Sequence {
  sourceIsOpen = false;

  get floor() {
    const { first, history } = this.spec;
    return this.pulls ? Math.max(first, this.lastCalled - history) : first;
  }

  pull(ceiling) {
    if (this.delivered === this.spec.options.size) {
      return void (this.stop = "ended");
    }
    this.lastCalled = this.delivered;
    super.pull(ceiling);
  }

  store() {
    super.store(this.floor + this.spec.limit);
  }

  /** With `history`, a bulk read that is too large fails before any call. */
  checkRoom(last, count) {
    if (this.spec.history === Infinity) return;
    const wouldCall = last >= this.evaluated && !this.stop &&
      this.delivered === this.evaluated;
    if (wouldCall && count > this.spec.limit) throw "limit";
    if (wouldCall && count === Infinity) throw "too long";
  }
}

/**
 * The spec of the same sequence with its first value at index `first`, as the
 * `oldest` option puts it.
 */
export function startingAt(first, spec) {
  if (!first) return { ...spec, first };
  const { values } = spec;
  const members = {
    length: first + values.length,
    slice: (start, end) => values.slice(start - first, end - first),
  };
  return {
    ...spec,
    first,
    values: new Proxy(members, {
      get: (_, key) => members[key] ?? values[key - first],
    }),
    prefixLength: first + spec.prefixLength,
    misfitAt: first + spec.misfitAt,
    oddAt: first + spec.oddAt,
    options: { ...spec.options, oldest: first },
    unshifted: spec,
  };
}

/** The Memo itself, or one of its loops. */
export class Follower extends Cursor {
  get oldest() {
    return this.sequence.floor;
  }

  get size() {
    return this.sequence.spec.options.size;
  }
}

/** Values for the `oldest` option. */
export const FIRSTS = fc.tuple(
  fc.constantFrom(300, 2 ** 15, 2 ** 31, 2 ** 32, 2 ** 40, 2 ** 53 - 2 ** 20),
  fc.integer({ min: -299, max: 3 }),
).map(([edge, offset]) => edge + offset);
