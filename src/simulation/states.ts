import type { Settings } from "../cache/options.ts";
import type { SavedStates } from "../checkpoint/checkpoints.ts";
import { Comparison, type Difference } from "../plain/compare.ts";
import type { Packed } from "../plain/pack.ts";
import { isSamePlan, type Plan } from "../plain/plan.ts";
import { unpack } from "../plain/unpack.ts";
import type { StateLists } from "../snapshot/format.ts";
import { copy } from "../storage/copy.ts";
import { createList } from "../storage/list.ts";
import type { Store } from "../storage/store.ts";

/**
 * The state at the start of each block, and the checksum of the block before it.
 * State `n` is the one for block `n`.
 *
 * They are kept in a few flat lists, because an object for each would take far more
 * memory. So every state that is handed out is a new copy.
 */
export class States implements SavedStates {
  readonly #blockSize: number;
  /** How many values a block has, after any cut by `size`. */
  readonly #longest: number;
  /** The values of all the states, one state after another. */
  readonly #values = createList<unknown>(undefined, 0);
  // Each of the other lists has one element for each state.
  readonly #firstValues = createList<number>(undefined, 0);
  readonly #plans = createList<Plan>(undefined, 0);
  readonly #sums = createList<number>(undefined, 0);
  /** How many values count towards `limit`, in this state and the earlier ones. */
  readonly #counts = createList<number>(undefined, 0);

  constructor({ checkpoint, size = Infinity }: Settings, first: Packed) {
    this.#blockSize = checkpoint!;
    this.#longest = Math.min(checkpoint!, size);
    this.save(0, first, 0);
  }

  /** Saves the next state. After a stack overflow, it may be the last one again. */
  save(n: number, { plan, values, count }: Packed, sum: number): void {
    const before = n ? this.#plans.get(n - 1) : [];
    put(this.#plans, n, isSamePlan(plan, before) ? before : plan);
    put(this.#firstValues, n, this.#values.length);
    this.#values.append(values, 0, values.length);
    put(this.#sums, n, sum);
    put(this.#counts, n, count + (n && this.#counts.get(n - 1)));
  }

  planOf(n: number): Plan {
    return this.#plans.get(n);
  }

  copyOf(n: number, newObject = () => ({})): object {
    let place = this.#firstValues.get(n);
    return unpack(
      this.#plans.get(n),
      () => this.#values.get(place++),
      newObject,
    );
  }

  /** The checksum of the block that left state `n`. */
  sumBefore(n: number): number {
    return this.#sums.get(n);
  }

  count(): number {
    return this.#counts.get(this.#counts.length - 1);
  }

  roomFor(start: number): number {
    return 2 * this.#longest + this.#counts.get(start / this.#blockSize);
  }

  copyUpTo(end: number): StateLists {
    const length = end / this.#blockSize + 1;
    return {
      states: Array.from({ length }, (_, n) => this.copyOf(n)),
      sums: copy<number[]>(this.#sums, 1, length),
    };
  }
}

/** Appends the element at `index`, or replaces it if it is the last. */
function put<T>(list: Store<T>, index: number, value: T): void {
  if (list.length > index) list.pop();
  list.push(value);
}

/** Where two states differ. Unlike in a value, a field that is gone counts too. */
export function differenceOf(
  saved: unknown,
  now: unknown,
): Difference | undefined {
  const difference = new Comparison().of(saved, now);
  if (difference) return difference;
  const back = new Comparison().of(now, saved);
  return back && { path: back.path, saved: back.now, now: back.saved };
}
