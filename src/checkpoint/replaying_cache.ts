import { readsItself } from "../cache/errors.ts";
import type { Settings } from "../cache/options.ts";
import { isStackOverflow } from "../cache/overflow.ts";
import { isBelow } from "../cache/search.ts";
import { type Rule, SyncCache } from "../cache/sync_cache.ts";
import { checkIndex } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { IN_CHUNKS } from "../storage/layout.ts";
import { Store } from "../storage/store.ts";
import { Checkpoints } from "./checkpoints.ts";
import { noRoom, tooFarBack } from "./errors.ts";
import type { Stretch } from "./stretch.ts";
import { Stretches } from "./stretches.ts";

/**
 * Stands in for a store that has every value, so that cursors and searches work
 * unchanged. It holds nothing, so only its `type`, `length` and `get` are of use.
 */
class Front<T> extends Store<T> {
  readonly #cache: ReplayingCache<T>;

  constructor(cache: ReplayingCache<T>, { type, length }: Store<T>) {
    super(IN_CHUNKS, type, 0, length);
    this.#cache = cache;
  }

  override get(index: number): T {
    return this.#cache.at(index) as T;
  }
}

/**
 * Runs a rule that has `checkpoint`, and reads single values.
 *
 * The first pass computes each stretch in turn. A replay computes one again
 * after it was dropped. The rule cannot tell them apart: in both, the sequence
 * seems to end just before `n`, and only `history` values can be read.
 */
export class ReplayingCache<T> extends SyncCache<T> {
  override readonly store: Store<T>;
  protected readonly stretches: Stretches<T>;
  private readonly checkpoints: Checkpoints<T>;
  private readonly rule: Rule;
  private readonly self: never;
  private readonly history: number;
  /** The errors of replays that differed, by the end of their stretch. */
  private readonly faults = new Map<number, Error>();
  /** The stretch that the rule is computing, or else the one last read. */
  private current: Store<T>;
  /** From this index on, the values of `current` can be read at once. */
  private low: number;

  constructor(rule: Rule, settings: Settings, self: object) {
    // To its readers, the sequence has no `history`, and starts at `oldest`.
    super("rule", rule, { ...settings, history: Infinity }, self);
    const { oldest, checkpoint, history, limit } = settings;
    const prefix = this.ruleTracker!.window.store as Store<T>;
    this.store = new Front(this, prefix);
    this.checkpoints = new Checkpoints(prefix, oldest, checkpoint!, history!);
    this.stretches = new Stretches(this.checkpoints, limit);
    this.rule = rule;
    this.self = self as never;
    this.history = history!;
    this.current = prefix;
    this.low = prefix.length;
  }

  override at(index: number): T | undefined {
    const current = this.current;
    const isAtHand = Number.isInteger(index) && index >= this.low &&
      index < current.length;
    return isAtHand ? current.get(index) : this.#fetch(index);
  }

  #fetch(index: number): T | undefined {
    if (this.fill(index) < 0) return this.endOrThrow(index, this.ruleTracker);
    // The rule is reading back past the start of its own stretch.
    if (this.running) return this.checkpoints.get(index);
    const stretch = this.stretches.find(index) ?? this.#replay(index);
    this.stretches.noteRead(stretch);
    this.current = stretch.values;
    this.low = stretch.start;
    return stretch.values.get(index);
  }

  override recall(index: number): T | undefined {
    checkIndex(index, "read", "rule");
    if (!this.isInMemory(index)) return undefined;
    if (this.running) return this.at(index);
    return this.stretches.find(index)!.values.get(index);
  }

  override isInMemory(index: number): boolean {
    if (index < this.lowest() || index >= this.store.length) return false;
    return this.running || this.stretches.find(index) !== undefined;
  }

  /** The first index that can be read now. */
  protected lowest(): number {
    const { start } = this.checkpoints.prefix;
    if (!this.running) return start;
    return Math.max(start, this.store.length - this.history);
  }

  /**
   * Makes the first pass as far as `index`, and replays nothing. With a `target`,
   * it stays in one stretch, which `bisect` then searches before it is dropped.
   */
  override fill(index: number, _hold?: Hold, target?: number): number {
    const { store } = this;
    if (!Number.isSafeInteger(index) || index < this.lowest()) return -1;
    if (index >= store.length && !this.running) {
      try {
        this.#extend(index + 1, target);
      } catch (error) {
        // As in any recurrence, an overflow leaves the index to be tried again.
        if (isStackOverflow(error)) throw error;
        this.stop = "failed";
        this.error = error;
      }
    }
    return index < store.length ? store.length : -1;
  }

  #extend(length: number, target: number | undefined): void {
    const { store, stretches } = this;
    while (store.length < length && this.stop === undefined) {
      if (store.length === stretches.newest.end) stretches.advance();
      const { newest, ceiling } = stretches;
      if (store.length >= ceiling) return;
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
    const { store } = this;
    const { start, values } = stretch;
    const rule = this.rule;
    const self = this.self;
    const history = this.history;
    const evaluated = store.length;
    // A replay is not a pull, so it goes on after a close or a failure.
    const isReplay = end <= evaluated;
    this.running = true;
    this.current = values;
    try {
      for (let n = values.length; n < end && (isReplay || !this.stop); n++) {
        store.length = n;
        this.low = n - history > start ? n - history : start;
        values.push(rule(n, self));
        if (target !== undefined && !isBelow(values, n, target)) break;
      }
    } finally {
      // These lines call no function, because the stack may be full. They leave
      // nothing at hand, since a replay has yet to be checked.
      this.running = false;
      store.length = isReplay ? evaluated : values.length;
      this.low = values.length;
    }
  }

  override endOrThrow(index: number, hold?: Hold): undefined {
    const n = this.store.length;
    const isIndex = Number.isInteger(index) && index >= 0;
    if (this.running && isIndex && index < n - this.history) {
      throw tooFarBack(index, n, this.history, this.lowest());
    }
    super.endOrThrow(index, hold);
  }

  override existsOrThrow(index: number, hold?: Hold): boolean {
    const { length } = this.store;
    if (index >= length) {
      if (this.running) throw readsItself(index, length);
      if (!this.stop) throw noRoom(index, this.limit);
    }
    return super.existsOrThrow(index, hold);
  }
}
