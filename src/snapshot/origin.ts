// The prefix that a sequence began with, which a later resume must agree with.

import { checkBlock, copyFrom, lengthOf } from "../block.ts";
import { show } from "../checks.ts";
import { Comparison } from "../plain/compare.ts";
import { Imprint } from "../plain/imprint.ts";
import { hasParts, isCode } from "../plain/parts.ts";
import { createList } from "../storage/list.ts";
import type { Block } from "../types.ts";
import { otherStart } from "./errors.ts";
import {
  type Beginning,
  isRolling,
  type Resumed,
  type Shape,
} from "./format.ts";

/** The copy that an Origin has made of each object of a prefix. */
const COPIES = new WeakMap<object, unknown>();

/**
 * What a Memo remembers of that prefix, for its snapshots. It keeps copies of small
 * objects, because a rule without `checkpoint` may change them, or link them to later
 * values that `history` must release.
 */
export class Origin {
  readonly #end: number;
  readonly #last: Block<unknown>;
  /** It watches what was too large to copy. */
  readonly #imprint: Imprint | undefined;

  constructor(end: number, last: Block<unknown>) {
    this.#end = end;
    this.#last = last;
    if (!hasObjects(last)) return;
    this.#imprint = new Imprint(last);
    this.#last = this.#imprint.takeCopies(last);
    for (const [i, value] of last.entries()) {
      if (hasParts(value) && value !== this.#last[i]) {
        COPIES.set(value, this.#last[i]);
      }
    }
  }

  /**
   * The beginning for a snapshot that ends at `end`, unless it is no longer known.
   * If that cuts the prefix, `read` must give the values that are cut.
   */
  upTo(
    end: number,
    shape: Shape,
    read: (start: number, end: number) => Block<unknown>,
  ): Beginning | undefined {
    if (this.#imprint?.findChange() !== undefined) return undefined;
    const last = this.#last;
    const start = this.#end - last.length;
    const cut = end < start && !isRolling(shape) ? read(end, start) : [];
    const { type } = shape;
    const values = new (type?.array ?? Array)(cut.length + last.length);
    for (let i = 0; i < values.length; i++) {
      values[i] = i < cut.length ? cut[i] : last[i - cut.length];
    }
    return { end: this.#end, last: values as unknown[] };
  }
}

const NONE: readonly never[] = [];

/** The settings of a Memo that say how it began. */
interface Start extends Shape {
  readonly prefix: Block<unknown>;
  readonly oldest: number;
  readonly resume: Resumed | undefined;
}

export function originOf(start: Start): Origin | undefined {
  const { prefix, oldest, history, resume } = start;
  if (resume) {
    const { beginning } = resume;
    return beginning && new Origin(beginning.end, beginning.last);
  }
  const count = lengthOf(prefix);
  const end = oldest + count;
  if (isRolling(start)) {
    return new Origin(end, copyFrom(prefix, Math.max(count - history!, 0)));
  }
  // A primitive cannot change, so the sequence's own values serve.
  return new Origin(end, hasObjects(prefix) ? copyFrom(prefix, 0) : NONE);
}

function hasObjects(values: Block<unknown>): values is unknown[] {
  if (!Array.isArray(values)) return false;
  for (let i = 0; i < values.length; i++) {
    if (hasParts(values[i]) || isCode(values[i])) return true;
  }
  return false;
}

/** Checks the `prefix` and the `oldest` that were given beside a snapshot. */
export function checkBeginning(
  { prefix, oldest }: { prefix?: unknown; oldest?: unknown },
  size: number,
  resumed: Resumed,
): void {
  const { beginning, oldest: first, type } = resumed;
  if (oldest !== undefined && oldest !== first) {
    throw otherStart("oldest", `at index ${first}, and not at ${show(oldest)}`);
  }
  if (prefix === undefined || !beginning) return;
  checkBlock(prefix, "prefix");
  const count = Math.min(lengthOf(prefix), size - first);
  const oldCount = Math.min(beginning.end, size) - first;
  if (count !== oldCount) {
    throw otherStart(
      "prefix",
      `with one of length ${oldCount}, and not ${count}`,
    );
  }
  // The values are compared as `type` has stored them.
  const given = createList(type, count);
  given.append(prefix, 0, count);
  const lastFrom = beginning.end - beginning.last.length - first;
  const comparison = new Comparison();
  for (let i = isRolling(resumed) ? lastFrom : 0; i < count; i++) {
    const old = i < lastFrom ? resumed.prefix[i] : beginning.last[i - lastFrom];
    const mayHaveChanged = () =>
      isRolling(resumed) || differ(resumed.prefix[i], old);
    const difference = comparison.of(
      old,
      asGivenFirst(given.get(i), mayHaveChanged),
    );
    if (!difference) continue;
    const { path, saved, now } = difference;
    throw otherStart(
      "prefix",
      `with ${saved} as prefix[${i}]${path}, and not ${now}`,
    );
  }
}

/**
 * An object may already have been a prefix in this process. It then counts as what it
 * was, if a reader has only added fields to it, or if the rule may have changed it.
 */
function asGivenFirst(value: unknown, mayHaveChanged: () => boolean): unknown {
  const copy = hasParts(value) && COPIES.get(value);
  return copy && (!differ(value, copy) || mayHaveChanged()) ? copy : value;
}

function differ(saved: unknown, now: unknown): boolean {
  return new Comparison().of(saved, now) !== undefined;
}
