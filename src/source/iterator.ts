import { isAsyncFunction, isGeneratorFunction, show } from "../checks.ts";
import {
  isThenable,
  type Pulled,
  type Puller,
  type Stepper,
} from "./puller.ts";
import * as puller from "./puller.ts";

// Local copies are faster, because V8 loads an import again at each use.
const END: typeof puller.END = puller.END;
const unwrap = puller.unwrap;

/** An iterator that can be moved over the values that it has cached. */
interface Seekable {
  index: number;
  readonly oldest: number;
  readonly evaluated: number;
}

/**
 * The `next` methods of our cursors, which `jump` can move by assigning
 * `index`. A subclass that overrides `next` is not listed, so it is stepped
 * like any other iterator.
 */
export const SEEKABLE: WeakSet<object> = new WeakSet();

/** The `next` method that all generators share. V8 calls a constant faster. */
const RESUME: Iterator<unknown>["next"] = (function* () {})().next;

/** Pulls from an iterator. Like `for...of`, it looks up `next` only once. */
export class IteratorPuller<T> implements Puller<T>, Stepper {
  readonly upstream: Iterator<T>;
  readonly #next: Iterator<T>["next"];
  /** Worked out on the first `jump`, because only `nth` and `multiNth` need it. */
  #isSeekable: boolean | undefined;
  /**
   * Whether `close` should call `return`. It is also false during a pull,
   * because a running generator cannot be closed.
   */
  #isOpen = true;

  /** The other arguments are used only in the error for an invalid `iterator`. */
  constructor(
    iterator: unknown,
    source: unknown,
    role: string,
    caller: "sync" | "async" = "sync",
  ) {
    this.upstream = iterator as Iterator<T>;
    this.#next = this.upstream?.next;
    if (typeof this.#next === "function") return;
    throw new TypeError(
      `Cannot use ${show(source)} as ${role}: ` +
        `expected an iterable or an iterator${hintFor(source, caller)}`,
    );
  }

  step(): unknown {
    const next = this.#next;
    return next === RESUME
      ? RESUME.call(this.upstream)
      : next.call(this.upstream);
  }

  pull(): Pulled<T> {
    this.#isOpen = false;
    const value = unwrap<T>(this.step());
    this.#isOpen = value !== END;
    return value;
  }

  /**
   * Skips up to `gap` values of a cursor, and returns how many are left to
   * skip. It skips only cached values, so the cursor never passes the end of
   * its source.
   */
  jump(gap: number): number {
    if (!(this.#isSeekable ??= SEEKABLE.has(this.#next))) return gap;
    const cursor = this.upstream as Iterator<T> & Seekable;
    const cached = Math.min(gap, cursor.evaluated - cursor.index);
    if (cached <= 0 || cursor.index < cursor.oldest) return gap;
    cursor.index += cached;
    return gap - cached;
  }

  close(): unknown {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    return this.upstream.return?.();
  }

  /** Gives the iterator away, and with it the duty to close it. */
  detach(): Iterator<T> {
    this.#isOpen = false;
    return this.upstream;
  }
}

function hintFor(source: unknown, caller: "sync" | "async"): string {
  if (typeof source !== "function") {
    return isThenable(source) ? ", so await the promise first" : "";
  }
  const callIt = ", so call the function first";
  if (isGeneratorFunction(source)) return callIt;
  // A Memo would start every call up to the index at once.
  return caller === "async" || isAsyncFunction(source)
    ? `${callIt}. If it gives one value for each index, call it in an async ` +
      "generator, and read that with AsyncReiterator"
    : `${callIt}, or wrap it in memo if it gives one value for each index`;
}
