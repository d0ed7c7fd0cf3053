import {
  beforePrefix,
  checkStart,
  closed,
  readsItself,
} from "../cache/errors.ts";
import type { AnyCache } from "../cache/interfaces.ts";
import type { Settings } from "../cache/options.ts";
import { isStackOverflow } from "../cache/overflow.ts";
import { checkReadable } from "../cache/reads.ts";
import { checkReopen } from "../cache/reopen.ts";
import { isBelow } from "../cache/search.ts";
import type { Rule } from "../cache/sync_cache.ts";
import { type Action, checkIndex } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { RuleHold } from "../history/rule_hold.ts";
import type { ElementType } from "../storage/element_type.ts";
import type { Store, Values } from "../storage/store.ts";
import { Checkpoints } from "./checkpoints.ts";
import { noRoom, tooFarBack } from "./errors.ts";
import type { Stretch } from "./stretch.ts";
import { Stretches } from "./stretches.ts";

/**
 * Runs a rule that has `checkpoint`, and reads single values.
 *
 * The first pass computes each stretch in turn. A replay computes one again
 * after it was dropped. The rule cannot tell them apart: in both, the sequence
 * seems to end just before `n`, and only `history` values can be read.
 *
 * The warnings on `Cache`, about getters and `#` fields, apply here too.
 */
export class ReplayingCache<T> implements AnyCache<T>, Values<T> {
  readonly kind = "rule";
  /** No one store has all the values, so a cursor gets them from the cache. */
  readonly store: Values<T> = this;
  readonly type: ElementType | undefined;
  /** How many values are known, or `n` while the rule runs for `n`. */
  length = 0;
  readonly ruleHold: RuleHold;
  /** The stretch that the rule is computing, or else the one last read. */
  current: Store<T>;
  /** From this index on, the values of `current` can be read at once. */
  low = 0;
  protected readonly stretches: Stretches<T>;
  protected readonly limit: number;
  /** Why the first pass goes no further. */
  protected stop: "failed" | "closed" | undefined;
  /** True while the rule runs. Any read then comes from inside it. */
  protected running = false;
  /** What reads throw after "failed". */
  private error: unknown;
  private mayRetry = true;
  private readonly checkpoints: Checkpoints<T>;
  private readonly rule: Rule;
  private readonly self: never;
  private readonly history: number;
  /** The errors of replays that differed, by the end of their stretch. */
  private readonly faults = new Map<number, Error>();

  /** `self` is the second argument of the rule. */
  constructor(rule: Rule, settings: Settings, self: object) {
    this.type = settings.type;
    this.ruleHold = new RuleHold(settings.oldest);
    this.checkpoints = new Checkpoints(settings);
    this.stretches = new Stretches(this.checkpoints, settings.limit);
    this.limit = settings.limit;
    this.rule = rule;
    this.self = self as never;
    this.history = settings.history!;
    this.current = this.checkpoints.prefix.values;
    this.low = this.length = this.current.length;
  }

  arrays(): undefined {}

  holdFrom(): Hold {
    return this.ruleHold;
  }

  /** Every value can be read again, so a mark has nothing to hold. */
  addMark(): undefined {}

  evicted(action: Action, index: number): Error {
    return beforePrefix(`Cannot ${action} index ${index}`, this.ruleHold.first);
  }

  exhausted(): boolean {
    return false;
  }

  size(): number | undefined {
    return undefined;
  }

  retry(reopen: unknown): boolean {
    checkReopen(reopen, "rule");
    if (this.running || this.stop !== "failed" || !this.mayRetry) return false;
    this.stop = this.error = undefined;
    return true;
  }

  barRetry(): void {
    this.mayRetry = false;
  }

  close(): void {
    this.barRetry();
    this.stop ??= "closed";
  }

  detach(): undefined {}

  get(index: number): T {
    return this.at(index) as T;
  }

  has(index: number): boolean {
    if (this.fill(index) >= 0) return true;
    this.endOrThrow(index);
    return false;
  }

  at(index: number): T | undefined {
    const current = this.current;
    const isAtHand = Number.isInteger(index) && index >= this.low &&
      index < current.length;
    return isAtHand ? current.get(index) : this.#fetch(index);
  }

  #fetch(index: number): T | undefined {
    if (this.fill(index) < 0) return this.endOrThrow(index);
    // The rule is reading back past the start of its own stretch.
    if (this.running) return this.checkpoints.get(index);
    const stretch = this.stretches.find(index) ?? this.#replay(index);
    this.stretches.noteRead(stretch);
    this.current = stretch.values;
    this.low = stretch.start;
    return stretch.values.get(index);
  }

  recall(index: number): T | undefined {
    checkIndex(index, "read", "rule");
    if (!this.isInMemory(index)) return undefined;
    if (this.running) return this.at(index);
    return this.stretches.find(index)!.values.get(index);
  }

  isInMemory(index: number): boolean {
    if (index < this.lowest() || index >= this.length) return false;
    return this.running || this.stretches.find(index) !== undefined;
  }

  /** The first index that can be read now. */
  protected lowest(): number {
    const { start } = this.checkpoints.prefix;
    if (!this.running) return start;
    return Math.max(start, this.length - this.history);
  }

  /**
   * Makes the first pass as far as `index`, and replays nothing. With a `target`,
   * it stays in one stretch, which `bisect` then searches before it is dropped.
   */
  fill(index: number, _hold?: Hold, target?: number): number {
    if (!Number.isSafeInteger(index) || index < this.lowest()) return -1;
    if (index >= this.length && !this.running) {
      try {
        this.#extend(index + 1, target);
      } catch (error) {
        // As in any recurrence, an overflow leaves the index to be tried again.
        if (isStackOverflow(error)) throw error;
        this.stop = "failed";
        this.error = error;
      }
    }
    return index < this.length ? this.length : -1;
  }

  #extend(length: number, target: number | undefined): void {
    const { stretches } = this;
    while (this.length < length && this.stop === undefined) {
      if (this.length === stretches.newest.end) stretches.advance();
      const { newest, ceiling } = stretches;
      if (this.length >= ceiling) return;
      this.#compute(newest, Math.min(length, newest.end, ceiling), target);
      if (target !== undefined) return;
    }
  }

  #replay(index: number): Stretch<T> {
    // A later replay could agree by chance, so a stretch that differed stays bad.
    const end = this.stretches.endOf(index);
    if (this.faults.has(end)) throw this.faults.get(end);
    const stretch = this.stretches.reopen(index);
    this.#compute(stretch, end);
    const fault = this.checkpoints.compare(stretch);
    if (fault) {
      this.faults.set(end, fault);
      throw fault;
    }
    this.stretches.keep(stretch);
    return stretch;
  }

  /** Calls the rule until `stretch` reaches `end`, or a value may meet `target`. */
  #compute(stretch: Stretch<T>, end: number, target?: number): void {
    const { start, values } = stretch;
    const rule = this.rule;
    const self = this.self;
    const history = this.history;
    const evaluated = this.length;
    // A replay is not a pull, so it goes on after a close or a failure.
    const isReplay = end <= evaluated;
    this.running = true;
    this.current = values;
    try {
      for (let n = values.length; n < end && (isReplay || !this.stop); n++) {
        this.length = n;
        this.low = n - history > start ? n - history : start;
        values.push(rule(n, self));
        if (target !== undefined && !isBelow(values, n, target)) break;
      }
    } finally {
      // These lines call no function, because the stack may be full. They leave
      // nothing at hand, since a replay has yet to be checked.
      this.running = false;
      this.length = isReplay ? evaluated : values.length;
      this.low = values.length;
    }
  }

  endOrThrow(index: number): undefined {
    if (this.running) {
      const { length: n, history } = this;
      if (Number.isInteger(index) && index >= 0 && index < n - history) {
        throw tooFarBack(index, n, history, this.lowest());
      }
      checkStart(index, n, history, this.ruleHold.first);
    }
    checkIndex(index, "read", "rule");
    checkReadable(this, index, this.ruleHold);
    this.existsOrThrow(index);
  }

  /** As in `Cache`. */
  protected existsOrThrow(index: number): boolean {
    const { length, stop } = this;
    if (index < length) return true;
    if (this.running) throw readsItself(index, length);
    if (stop === "failed") throw this.error;
    throw stop ? closed(index, stop, length) : noRoom(index, this.limit);
  }
}
