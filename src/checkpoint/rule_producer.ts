import type { Settings } from "../cache/options.ts";
import { LONGEST_BATCH } from "../cache/sync_cache.ts";
import { show } from "../checks.ts";
import { Comparison } from "../plain/compare.ts";
import { Imprint } from "../plain/imprint.ts";
import { hasParts } from "../plain/parts.ts";
import { isObject } from "../source/puller.ts";
import type { Rule } from "../storage/store.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { changedEarlier, replayDiffers } from "./errors.ts";
import type { Producer, Replay } from "./producer.ts";
import type { Stretch } from "./stretch.ts";

/** A rule that changes a value nearly always does so from the start. */
const WATCHED_CALLS = 8;

/** How far back a change is looked for. A rule may swap between a few buffers. */
const WATCHED_VALUES = 4;

/** Computes a stretch by calling a rule for each value. */
export class RuleProducer<T> implements Producer<T> {
  readonly kind = "rule";
  readonly #rule: Rule;
  readonly #self: never;
  readonly #checkpoints: Checkpoints<T>;
  #callsToWatch: number;

  /** `self` is the second argument of the rule. */
  constructor(
    rule: Rule,
    self: object,
    checkpoints: Checkpoints<T>,
    { verify }: Settings,
  ) {
    this.#rule = rule;
    this.#self = self as never;
    this.#checkpoints = checkpoints;
    this.#callsToWatch = verify ? WATCHED_CALLS : 0;
  }

  extend(stretch: Stretch<T>, end: number): void {
    const { reach, longest, prefix: { start: first } } = this.#checkpoints;
    const { values } = stretch;
    const n = values.length;
    const checkCall = this.#watchCall(stretch);
    end = Math.min(end, n + (checkCall ? 1 : LONGEST_BATCH));
    if (values.chunks !== undefined) {
      values.pushEach(this.#rule, this.#self, end, reach, first);
    } else if (n - reach < first) {
      values.pushEach(this.#rule, this.#self, n + 1, reach, first);
    } else values.slide(this.#rule, this.#self, end, reach, longest);
    checkCall?.();
  }

  /** It compares the last values of the replay with those that were kept. */
  findFault(replay: Replay<T>): Error | undefined {
    const { stretch: { start, end, values }, newest, comparedFrom } = replay;
    const isNewest = end === newest.end;
    const kept = isNewest ? newest.values : this.#checkpoints;
    const first = isNewest ? newest.start : end - this.#checkpoints.width;
    const comparison = new Comparison();
    for (let i = Math.max(start, first); i < values.length; i++) {
      const [saved, now] = [kept.get(i), values.get(i)];
      const difference = isObject(saved) && isObject(now)
        ? i >= comparedFrom && comparison.of(saved, now)
        : !Object.is(saved, now) &&
          { path: "", saved: show(saved), now: show(now) };
      if (difference) return replayDiffers(replay, i, difference);
    }
    return undefined;
  }

  /**
   * Runs before the rule adds a value to `stretch`. If that call is to be watched,
   * it returns the check to run after it, which takes the value back and throws if
   * the rule has changed an earlier one.
   */
  #watchCall({ start, values }: Stretch<T>): (() => void) | undefined {
    if (this.#callsToWatch === 0) return undefined;
    const checkpoints = this.#checkpoints;
    const n = values.length;
    const count = Math.min(checkpoints.width, WATCHED_VALUES);
    const lowest = Math.max(n - count, checkpoints.prefix.start);
    const imprints = new Map<number, Imprint>();
    for (let i = n - 1; i >= lowest; i--) {
      const value = (i < start ? checkpoints : values).get(i);
      if (hasParts(value)) imprints.set(i, new Imprint([value]));
    }
    return () => {
      for (const [index, imprint] of imprints) {
        const path = imprint.findChange();
        if (path === undefined) continue;
        values.pop();
        throw changedEarlier(n, index, path);
      }
      this.#callsToWatch--;
    };
  }
}
