import { isGeneratorFunction, show } from "../checks.ts";
import {
  isThenable,
  type Pulled,
  type Puller,
  type Stepper,
} from "./puller.ts";
import * as puller from "./puller.ts";

// V8 folds a constant of this module, but loads an import at each use.
const END: typeof puller.END = puller.END;
const unwrap = puller.unwrap;

/** An iterator that can be moved over the values that it has cached. */
interface Seekable {
  index: number;
  readonly oldest: number;
  readonly evaluated: number;
}

/** The `next` methods of seekable iterators. One that overrides it is walked. */
export const SEEKABLE: WeakSet<object> = new WeakSet();

/** The `next` of all generators. V8 calls a known function more quickly. */
const RESUME: Iterator<unknown>["next"] = (function* () {})().next;

/** Drives an iterator as a loop does, which reads `next` only once. */
export class IteratorPuller<T> implements Puller<T>, Stepper {
  readonly #iterator: Iterator<T>;
  readonly #next: Iterator<T>["next"];
  /** Unset until the first `jump`, because a cache never asks. */
  #isSeekable: boolean | undefined;
  /** False while it runs too, for a generator cannot be closed then. */
  #isOpen = true;

  /** `source` and `role` are for the error, if `iterator` is none. */
  constructor(iterator: unknown, source: unknown, role: string) {
    this.#iterator = iterator as Iterator<T>;
    this.#next = this.#iterator?.next;
    if (typeof this.#next === "function") return;
    const hint = isGeneratorFunction(source)
      ? ", so call the function first"
      : typeof source === "function"
      ? ", so call the function first, or wrap it in memo if it is a rule"
      : isThenable(source)
      ? ", so await the promise first"
      : "";
    throw new TypeError(
      `Cannot use ${show(source)} as ${role}: ` +
        `expected an iterable or an iterator${hint}`,
    );
  }

  step(): unknown {
    const next = this.#next;
    return next === RESUME
      ? RESUME.call(this.#iterator)
      : next.call(this.#iterator);
  }

  pull(): Pulled<T> {
    this.#isOpen = false;
    const value = unwrap<T>(this.step());
    this.#isOpen = value !== END;
    return value;
  }

  /** It seeks no further than is cached, to stop where the source does. */
  jump(gap: number): number {
    if (!(this.#isSeekable ??= SEEKABLE.has(this.#next))) return gap;
    const cursor = this.#iterator as Iterator<T> & Seekable;
    const cached = Math.min(gap, cursor.evaluated - cursor.index);
    if (cached <= 0 || cursor.index < cursor.oldest) return gap;
    cursor.index += cached;
    return gap - cached;
  }

  close(): unknown {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    return this.#iterator.return?.();
  }

  /** Gives the iterator away, and with it the duty to close it. */
  detach(): Iterator<T> {
    this.#isOpen = false;
    return this.#iterator;
  }
}
