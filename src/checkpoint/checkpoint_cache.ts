import { isBelow } from "../cache/bisect.ts";
import type { Stop } from "../cache/cache.ts";
import { checkEnd } from "../cache/contents.ts";
import {
  beforePrefix,
  checkStart,
  closed,
  readsItself,
} from "../cache/errors.ts";
import type { SyncReads } from "../cache/interfaces.ts";
import type { Settings } from "../cache/options.ts";
import { isStackOverflow } from "../cache/overflow.ts";
import { checkReadable } from "../cache/reads.ts";
import { checkReopen } from "../cache/reopen.ts";
import { type Action, checkIndex } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { RuleHold } from "../history/rule_hold.ts";
import type { Contents } from "../snapshot/format.ts";
import { type Origin, originOf } from "../snapshot/origin.ts";
import type { ElementType, Slots } from "../storage/element_type.ts";
import type { Store, Values } from "../storage/store.ts";
import type { Block } from "../types.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { contentsOf } from "./contents.ts";
import { noRoom, readEachOther, readsOwnMemo, tooFarBack } from "./errors.ts";
import type { Producer, Purpose } from "./producer.ts";
import { gather, piece, slice } from "./reads.ts";
import type { Stretch } from "./stretch.ts";
import { Stretches } from "./stretches.ts";
import { Verifier } from "./verifier.ts";

/** The store of the innermost rule with `checkpoint` that runs, if that is a replay. */
let replaying: object | undefined;

/** No one store has all the values, so a cursor gets each from the cache. */
class ReplayedValues<T> implements Values<T> {
  readonly type: ElementType | undefined;
  readonly #cache: CheckpointCache<T>;

  constructor(cache: CheckpointCache<T>, type: ElementType | undefined) {
    this.type = type;
    this.#cache = cache;
  }

  get length(): number {
    return this.#cache.known();
  }

  get(index: number): T {
    return this.#cache.at(index) as T;
  }
}

/**
 * The cache of a recurrence with `checkpoint`, or of a simulation, whose blocks are
 * its stretches. What is said here of the rule holds for `fill` too, with a
 * `history` of 0. The bulk reads are in reads.ts.
 *
 * The first pass computes each stretch in turn. A replay computes one again
 * after it was dropped. The rule cannot tell them apart: in both, the sequence
 * seems to end just before `n`, and only `history` values can be read.
 *
 * The warnings on `Cache`, about getters and `#` fields, apply here too.
 */
export class CheckpointCache<T> implements SyncReads<T> {
  readonly kind: Producer<T>["kind"];
  readonly store: Values<T>;
  readonly ruleHold: RuleHold;
  readonly origin: Origin | undefined;
  /**
   * The store whose values can be read at once, from its `floor` on: that of the
   * stretch that the rule is computing, or of one just read, or of the prefix.
   */
  current: Store<T>;
  readonly stretches: Stretches<T>;
  readonly limit: number;
  /** The `size` option, or `Infinity`. */
  readonly end: number;
  readonly checkpoints: Checkpoints<T>;
  readonly verifier: Verifier<T>;
  readonly history: number;
  /** Why the first pass goes no further. */
  private stop: Stop | undefined;
  /** True while the rule runs. Any read then comes from inside it. */
  private running = false;
  /** What reads throw after "failed". */
  private error: unknown;
  private mayRetry = true;
  /** How far the first pass has come. */
  private evaluated = 0;
  private readonly producer: Producer<T>;

  constructor(
    producer: Producer<T>,
    checkpoints: Checkpoints<T>,
    settings: Settings,
  ) {
    this.kind = producer.kind;
    this.store = new ReplayedValues(this, settings.type);
    this.ruleHold = new RuleHold(settings.oldest);
    this.checkpoints = checkpoints;
    this.origin = originOf(settings);
    this.stretches = new Stretches(checkpoints, settings);
    this.verifier = new Verifier(producer, this.stretches, settings);
    this.limit = settings.limit;
    this.end = settings.size ?? Infinity;
    this.producer = producer;
    this.history = settings.history!;
    this.current = this.checkpoints.prefix.values;
    this.evaluated = this.stretches.newest.values.length;
  }

  /** How many values are known, which is `n` while the rule runs for `n`. */
  known(): number {
    return this.running ? this.current.length : this.evaluated;
  }

  /** The first index that can be read now. */
  private lowest(): number {
    const { first } = this.ruleHold;
    return this.running ? Math.max(first, this.known() - this.history) : first;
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

  /** In a replay, the rule must see what it saw in the first pass. */
  exhausted(): boolean {
    return this.stop === "ended" && !this.running;
  }

  size(): number | undefined {
    return this.end === Infinity ? undefined : this.end;
  }

  retry(reopen: unknown): boolean {
    checkReopen(reopen, this.kind);
    if (this.running || this.stop !== "failed" || !this.mayRetry) return false;
    this.stop = this.error = undefined;
    return true;
  }

  barRetry(): void {
    this.mayRetry = false;
  }

  close(): void {
    this.current.halt();
    this.barRetry();
    this.stop ??= "closed";
  }

  detach(): undefined {}

  has(index: number, hold?: Hold, takesEnd?: boolean): boolean {
    if (this.fill(index) >= 0) return true;
    this.endOrThrow(index, hold, takesEnd);
    return false;
  }

  at(index: number): T | undefined {
    const { floor, length } = this.current;
    const isAtHand = Number.isInteger(index) && index >= floor &&
      index < length;
    return isAtHand || this.fetch(index)
      ? this.current.get(index)
      : this.savedOrEnd(index);
  }

  /**
   * Puts the value at `index` in `current`. If it returns false instead,
   * `savedOrEnd` finishes the read.
   */
  fetch(index: number): boolean {
    if (this.fill(index) < 0 || this.running) return false;
    const stretch = this.stretches.find(index) ?? this.#replay(index);
    if (stretch === undefined) return false;
    this.stretches.noteRead(stretch);
    stretch.values.setFloor(stretch.start);
    this.current = stretch.values;
    return true;
  }

  savedOrEnd(index: number): T | undefined {
    return Number.isInteger(index) && this.#mayRead(index)
      ? this.checkpoints.get(index)
      : this.endOrThrow(index);
  }

  #mayRead(index: number): boolean {
    return index >= this.lowest() && index < this.known();
  }

  recall(index: number): T | undefined {
    checkIndex(index, "read", this.kind);
    if (!this.isInMemory(index)) return undefined;
    if (this.running) return this.at(index);
    return this.stretches.find(index)!.values.get(index);
  }

  isInMemory(index: number): boolean {
    if (!this.#mayRead(index)) return false;
    if (this.running) return true;
    return index < this.verifier.uncheckedFrom && !!this.stretches.find(index);
  }

  slice<V>(start: number, end: number): V {
    return slice(this, start, end) as V;
  }

  piece(start: number, end: number): Slots | undefined {
    return piece(this, start, end);
  }

  gather<V>(indexes: Block<number>): V {
    return gather(this, indexes) as V;
  }

  /** Throws before any replay, if a bulk read is already known to fail. */
  checkAhead(start: number, last: number): void {
    if (start < this.lowest()) this.endOrThrow(start);
    if (this.running || this.stop) this.existsOrThrow(last);
  }

  contents(end: number): Contents {
    checkEnd(end, this.known(), this.ruleHold.first, this.running);
    return contentsOf(this, end);
  }

  /**
   * Makes the first pass as far as `index`, and replays nothing but the end of a
   * snapshot. With a `target`, it stays in one stretch, which `bisect` then searches
   * before it is dropped.
   */
  fill(index: number, _hold?: Hold, target?: number): number {
    if (!Number.isSafeInteger(index) || index < this.lowest()) return -1;
    if (this.running) return index < this.known() ? this.known() : -1;
    if (index >= this.verifier.uncheckedFrom) {
      this.verifier.checkResume((end) => this.#computeAgain(end));
    }
    if (index < this.evaluated) return this.evaluated;
    try {
      for (let end; (end = this.#nextEnd(index + 1)) > this.evaluated;) {
        const goesOn = target === undefined && end <= index && end < this.end;
        const purpose = goesOn ? "cross" : "read";
        this.#compute(this.stretches.newest, end, purpose, target);
        if (target !== undefined) break;
      }
    } catch (error) {
      // As in any recurrence, an overflow leaves the index to be tried again.
      if (isStackOverflow(error)) throw error;
      this.stop = "failed";
      this.error = error;
    }
    this.stretches.tidy();
    return index < this.evaluated ? this.evaluated : -1;
  }

  /**
   * How far the first pass can go towards `length` in one stretch, which this
   * starts if it has to. If the pass cannot go on, that is `evaluated` or less.
   */
  #nextEnd(length: number): number {
    const { evaluated, stretches } = this;
    if (evaluated >= length) return evaluated;
    if (evaluated === this.end) this.stop ??= "ended";
    if (this.stop !== undefined) return evaluated;
    if (evaluated === stretches.newest.end) stretches.advance();
    return Math.min(length, stretches.newest.end, stretches.ceiling, this.end);
  }

  /** Computes the stretch of `index` again, unless that value was saved. */
  #replay(index: number): Stretch<T> | undefined {
    const { stretches } = this;
    const end = stretches.endOf(index);
    if (end === stretches.newest.end) {
      return stretches.fillGap(this.replayUpTo(stretches.newest.start));
    }
    if (this.checkpoints.isSaved(index)) {
      this.verifier.checkFaults(end);
      return undefined;
    }
    const stretch = this.replayUpTo(end);
    stretches.keep(stretch);
    return stretch;
  }

  /** Computes a stretch again up to `end`, and checks it. It does not keep it. */
  replayUpTo(end: number): Stretch<T> {
    this.verifier.checkFaults(this.stretches.endOf(end - 1));
    const stretch = this.#computeAgain(end);
    this.verifier.checkReplay(stretch);
    return stretch;
  }

  #computeAgain(end: number): Stretch<T> {
    // The store that is at hand may be about to serve this stretch.
    this.current = this.checkpoints.prefix.values;
    const stretch = this.stretches.reopen(end - 1);
    this.#compute(stretch, end, "replay");
    return stretch;
  }

  /** Calls the rule until `stretch` reaches `end`, or a value may meet `target`. */
  #compute(
    stretch: Stretch<T>,
    end: number,
    purpose: Purpose,
    target?: number,
  ): void {
    const { values } = stretch;
    const outer = replaying;
    // A replay is not a pull, so it goes on after a close or a failure.
    const isReplay = purpose === "replay";
    this.checkpoints.prime(stretch);
    replaying = isReplay ? values : undefined;
    this.running = true;
    this.current = values;
    try {
      for (let n; (n = values.length) < end && (isReplay || !this.stop);) {
        const goal = target === undefined ? end : n + 1;
        this.producer.extend(stretch, goal, purpose);
        if (target !== undefined && !isBelow(values, n, target)) break;
      }
    } finally {
      // These lines call no function, because the stack may be full. They leave
      // only the prefix at hand, since a replay has yet to be checked.
      replaying = outer;
      this.running = false;
      this.current = this.checkpoints.prefix.values;
      if (!isReplay) this.evaluated = values.length;
    }
  }

  endOrThrow(index: number, _hold?: Hold, takesEnd?: boolean): undefined {
    if (this.running && this.kind === "rule") {
      const { history } = this;
      const n = this.known();
      if (Number.isInteger(index) && index >= 0 && index < n - history) {
        throw this.#isReadByReplay()
          ? readEachOther(index, n)
          : tooFarBack(index, n, history, this.lowest());
      }
      checkStart(index, n, history, this.ruleHold.first);
    }
    checkIndex(index, "read", this.kind);
    checkReadable(this, index, this.ruleHold);
    this.existsOrThrow(index, takesEnd);
  }

  /** Whether this rule has started a replay of another Memo, which reads back. */
  #isReadByReplay(): boolean {
    return replaying !== undefined && replaying !== this.current;
  }

  /** As in `Cache`. */
  private existsOrThrow(index: number, takesEnd = false): boolean {
    const { stop } = this;
    const known = this.known();
    if (this.running && this.kind === "fill") throw readsOwnMemo(index, known);
    if (index < known) return true;
    if (this.running) {
      throw this.#isReadByReplay() && index < this.evaluated
        ? readEachOther(index, known)
        : readsItself(index, known, "rule");
    }
    if (stop === "ended") return false;
    if (stop === "failed") throw this.error;
    if (stop) throw closed(index, stop, known);
    throw noRoom(index, this.limit, this.kind, takesEnd);
  }
}
