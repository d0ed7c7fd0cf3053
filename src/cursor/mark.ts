import { printAs } from "../inspect.ts";
import { DISPOSE, setTag } from "../protocols.ts";
import type { Mark } from "../types.ts";

/** What `mark()` returns. The cursor's hold does the work. */
export class CursorMark implements Mark {
  readonly #index: number;
  readonly #close: (() => void) | undefined;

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
  }

  [Symbol.dispose](): void;
  [DISPOSE](): void {
    this.close();
  }
}
