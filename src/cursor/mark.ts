import { printAs } from "../inspect.ts";
import { DISPOSE, setTag } from "../protocols.ts";

/**
 * A place that a cursor can go back to, as `mark()` gives it. While it is open,
 * `history` counts back from it.
 */
export interface Mark {
  /** Where the cursor was when it made the mark. Assign it to `index` to go back. */
  readonly index: number;
  /** Lets the cursor release what the mark has kept. A second call does nothing. */
  close(): void;
  /** Calls `close()` at the end of a `using` block. */
  [Symbol.dispose](): void;
}

/** What `mark()` returns. The cursor's hold does the work. */
export class CursorMark implements Mark {
  readonly #index: number;
  /** Unset once it has run, because it refers to the whole cache. */
  #close: (() => void) | undefined;

  static {
    setTag(this, "Mark");
    printAs(this, ({ index }) => ({ index }));
  }

  /** `close` must be harmless to call twice. It is unset if nothing is held. */
  constructor(index: number, close: (() => void) | undefined) {
    this.#index = index;
    this.#close = close;
  }

  get index(): number {
    return this.#index;
  }

  close(): void {
    this.#close?.();
    this.#close = undefined;
  }

  [Symbol.dispose](): void;
  [DISPOSE](): void {
    this.close();
  }
}
