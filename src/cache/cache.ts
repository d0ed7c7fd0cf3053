import { lengthOf } from "../block.ts";
import type { Settings } from "../options.ts";
import type { ArrayPuller } from "../source/array.ts";
import { closed, overLimit, readsItself } from "./errors.ts";
import { Intake } from "./intake.ts";

/**
 * What the cursors of one sequence share. It remembers how the source stopped,
 * and a subclass adds the loop that pulls.
 */
export abstract class Cache<T> extends Intake<T> {
  /** Why the source will never be pulled again. */
  protected stop:
    | "ended"
    | "failed"
    | "closed"
    | "closed by consume()"
    | undefined;
  protected error: unknown;
  /** The source, if it is an array. */
  protected array: ArrayPuller<unknown> | undefined;
  readonly #prefixLength: number;

  constructor(settings: Settings, inBlocks: boolean) {
    super(settings, inBlocks);
    this.#prefixLength = lengthOf(settings.prefix);
  }

  abstract close(): void | Promise<void>;

  /** Whether the source may be pulled: not stopped, and nothing set aside. */
  protected get flowing(): boolean {
    return this.stop === undefined && this.overflow === undefined;
  }

  get exhausted(): boolean {
    return this.stop === "ended";
  }

  get size(): number | undefined {
    const { length } = this.store;
    if (this.exhausted) return length;
    const given = this.inBlocks ? undefined : this.array?.length;
    return given === undefined
      ? given
      : Math.max(length, this.#prefixLength + given);
  }

  /**
   * After a fill up to `index`: whether it exists, or why that is unknown. The
   * reader holds the values from `from` on.
   */
  found(index: number, from: number): boolean {
    if (index < this.store.length) return true;
    if (this.exhausted) return false;
    throw this.#obstacle(index < Infinity ? index : this.store.length, from);
  }

  #obstacle(index: number, from: number): unknown {
    const { stop, limit, store: { length } } = this;
    if (stop) {
      return stop === "failed" ? this.error : closed(index, stop, length);
    }
    // If the limit is not in the way, then the source itself is asking.
    if (!this.overflow) return readsItself(index, length);
    const laggard = index < from + limit ? this.holds?.last : undefined;
    return overLimit(index, limit, laggard?.index);
  }
}
