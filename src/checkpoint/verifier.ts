import type { Settings } from "../cache/options.ts";
import type { Producer } from "./producer.ts";
import type { Stretch } from "./stretch.ts";
import type { Stretches } from "./stretches.ts";

/** Decides which replays are checked, and remembers those that differed. */
export class Verifier<T> {
  /** A read from this index on must first call `checkResume`. */
  uncheckedFrom = Infinity;
  /** As in a snapshot. */
  readonly comparedFrom: number;
  readonly #producer: Producer<T>;
  readonly #stretches: Stretches<T>;
  /** The `verify` option. */
  readonly #isOn: boolean;
  /** The values below this index came from a snapshot. */
  readonly #resumedAt: number;
  /** The errors of replays that differed, by the end of their stretch. */
  readonly #faults = new Map<number, Error>();
  /** It is not among the faults, so that a snapshot can still be cut back. */
  #resumeFault: Error | undefined;

  constructor(
    producer: Producer<T>,
    stretches: Stretches<T>,
    { verify, resume }: Settings,
  ) {
    this.#producer = producer;
    this.#stretches = stretches;
    this.#isOn = verify;
    this.#resumedAt = resume?.evaluated ?? 0;
    this.comparedFrom = resume?.comparedFrom ?? 0;
    const end = resume?.prefixEnd ?? 0;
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
    if (start > this.uncheckedFrom) check(start);
    if (end > start) this.#stretches.fillGap(check(end));
    this.uncheckedFrom = Infinity;
  }

  #compare(stretch: Stretch<T>, action: string): Error | undefined {
    return this.#producer.findFault({
      stretch,
      newest: this.#stretches.newest,
      action,
      wasResumed: stretch.start < this.#resumedAt,
      comparedFrom: this.comparedFrom,
    });
  }
}
