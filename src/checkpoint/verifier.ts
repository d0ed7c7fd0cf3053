import type { Settings } from "../cache/options.ts";
import { show } from "../checks.ts";
import { Comparison } from "../plain/compare.ts";
import { Imprint } from "../plain/imprint.ts";
import { hasParts } from "../plain/parts.ts";
import { isObject } from "../source/puller.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { changedEarlier, replayDiffers } from "./errors.ts";
import type { Stretch } from "./stretch.ts";
import type { Stretches } from "./stretches.ts";

/** A rule that changes a value nearly always does so from the start. */
const WATCHED_CALLS = 8;

/** How far back a change is looked for. A rule may swap between a few buffers. */
const WATCHED_VALUES = 4;

/** Checks that a rule with `checkpoint` gives the same values again. */
export class Verifier<T> {
  /** A read from this index on must first call `checkResume`. */
  uncheckedFrom = Infinity;
  /** As in a snapshot. */
  readonly comparedFrom: number;
  readonly #checkpoints: Checkpoints<T>;
  readonly #stretches: Stretches<T>;
  /** The `verify` option. */
  readonly #isOn: boolean;
  /** The values below this index came from a snapshot. */
  readonly #resumedAt: number;
  /** The errors of replays that differed, by the end of their stretch. */
  readonly #faults = new Map<number, Error>();
  /** It is not among the faults, so that a snapshot can still be cut back. */
  #resumeFault: Error | undefined;
  #callsToWatch: number;

  constructor(
    checkpoints: Checkpoints<T>,
    stretches: Stretches<T>,
    { verify, resume }: Settings,
  ) {
    this.#checkpoints = checkpoints;
    this.#stretches = stretches;
    this.#isOn = verify;
    this.#callsToWatch = verify ? WATCHED_CALLS : 0;
    this.#resumedAt = resume?.evaluated ?? 0;
    this.comparedFrom = resume?.comparedFrom ?? 0;
    const { end } = checkpoints.prefix;
    if (verify && this.#resumedAt > end) this.uncheckedFrom = end;
  }

  /** A later replay could agree by chance, so a stretch that differed stays bad. */
  checkFaults(end: number): void {
    const fault = this.#faults.get(end);
    if (fault) throw fault;
  }

  checkReplay(stretch: Stretch<T>): void {
    const { start, end } = stretch;
    const fault = this.#isOn &&
      this.#compare(stretch, `read indexes ${start} to ${end - 1} again`);
    if (!fault) return;
    this.#faults.set(end, fault);
    throw fault;
  }

  /**
   * Checks the last whole stretch of a snapshot, and the part after it. `replay`
   * computes one up to an index.
   */
  checkResume(replay: (end: number) => Stretch<T>): void {
    if (this.#resumeFault) throw this.#resumeFault;
    const check = (end: number) => {
      const stretch = replay(end);
      this.#resumeFault = this.#compare(stretch, "go on from this snapshot");
      if (this.#resumeFault) throw this.#resumeFault;
      return stretch;
    };
    const end = this.#resumedAt;
    const start = this.#stretches.startOf(end);
    // This one is not kept, so that its saved objects are still the ones given out.
    if (start > this.#checkpoints.prefix.end) check(start);
    if (end > start) this.#stretches.fillGap(check(end));
    this.uncheckedFrom = Infinity;
  }

  /** The error for a replay that has not given the values that were kept. */
  #compare(stretch: Stretch<T>, action: string): Error | undefined {
    const { start, end, values } = stretch;
    const { newest } = this.#stretches;
    const isNewest = end === newest.end;
    const kept = isNewest ? newest.values : this.#checkpoints;
    const first = isNewest ? newest.start : end - this.#checkpoints.width;
    const comparison = new Comparison();
    for (let i = Math.max(start, first); i < values.length; i++) {
      const [saved, now] = [kept.get(i), values.get(i)];
      const difference = isObject(saved) && isObject(now)
        ? i >= this.comparedFrom && comparison.of(saved, now)
        : !Object.is(saved, now) &&
          { path: "", saved: show(saved), now: show(now) };
      if (!difference) continue;
      return replayDiffers(action, i, difference, start < this.#resumedAt);
    }
    return undefined;
  }

  /**
   * Runs before the rule adds a value to `stretch`. If that call is to be watched,
   * it returns the check to run after it, which takes the value back and throws if
   * the rule has changed an earlier one.
   */
  watchCall({ start, values }: Stretch<T>): (() => void) | undefined {
    if (this.#callsToWatch === 0) return undefined;
    const checkpoints = this.#checkpoints;
    const n = values.length;
    const count = Math.min(checkpoints.width, WATCHED_VALUES);
    const imprints = new Map<number, Imprint>();
    for (
      let i = n - 1;
      i >= Math.max(n - count, checkpoints.prefix.start);
      i--
    ) {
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
