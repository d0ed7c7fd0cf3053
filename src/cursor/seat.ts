import type { AnyCache } from "../cache/interfaces.ts";
import { checkReadable } from "../cache/reads.ts";
import { invalid, show } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { Branch } from "./branch.ts";

/** More branches of `tee` would be a mistake, and could exhaust the memory. */
const MOST_BRANCHES = 1_000_000;

/** The source to pass with a seat, whose cache already has the real one. */
export const NO_SOURCE: readonly never[] = [];

/** Makes the cursor for a seat. A cursor seeks when its `index` is assigned. */
type Make<C extends AnyCache<unknown>, R> = (
  seat: Seat<C>,
) => R & { index: number };

/**
 * One cursor's place among those that share a cache: what it keeps in memory,
 * and whether closing it closes the source. Both classes of cursor leave `fork`,
 * `tee` and `close` to their seat.
 *
 * A cursor keeps its index itself. That is quicker to read, and lets all the loops
 * over a Memo share one seat.
 */
export class Seat<C extends AnyCache<unknown>> {
  /**
   * A seat goes into a cursor's constructor in place of the options, so it needs
   * no overload that users would see. TypeScript lets an object stand for the
   * options if it declares one of them.
   */
  declare readonly type?: undefined;
  readonly cache: C;
  /** What the cursor keeps in memory. Unset without `history`. */
  readonly hold: Hold | undefined;
  /** Unset on a fork and on a loop over a Memo, which never close the source. */
  readonly #branch: Branch | undefined;

  /** The cursor may read from `oldest` on. */
  constructor(cache: C, branch?: Branch, oldest = 0) {
    this.cache = cache;
    this.hold = cache.holdFrom(oldest);
    this.#branch = branch;
  }

  /** The seat of a cursor that a user makes. Closing it closes the source. */
  static first<C extends AnyCache<unknown>>(cache: C): Seat<C> {
    return new Seat(cache, new Branch());
  }

  /** `cursor` is the one that has this seat. */
  fork<R>(cursor: object, index: number, make: Make<C, R>): R {
    const fork = this.#spawn(index, make);
    // From now on, this cursor must let go of its values if it is collected. A
    // lone cursor needs no watching, because its cache is collected with it.
    this.hold?.watch(cursor);
    return fork;
  }

  tee<R>(count: number, index: number, make: Make<C, R>): R[] {
    if (!(Number.isInteger(count) && count > 0 && count <= MOST_BRANCHES)) {
      throw invalid(
        count,
        "number",
        `Cannot use ${show(count)} as a count: ` +
          `expected an integer from 1 to ${MOST_BRANCHES}`,
      );
    }
    const spawn = () => this.#spawn(index, make, this.#branch);
    const branches = Array.from({ length: count }, spawn);
    this.hold?.letGo();
    return branches;
  }

  #spawn<R>(index: number, make: Make<C, R>, trunk?: Branch): R {
    checkReadable(this.cache, index, this.hold, "fork at");
    const seat = new Seat(
      this.cache,
      trunk && new Branch(trunk),
      this.hold?.oldest,
    );
    const cursor = make(seat);
    seat.hold?.watch(cursor);
    cursor.index = index;
    return cursor;
  }

  /** Returns true if the source must now be closed. */
  close(): boolean {
    // The first cursor goes on holding, so that its values stay readable.
    if (!this.#branch?.isFirst) this.hold?.letGo();
    return this.#branch?.close() ?? false;
  }
}
