import { CHUNK_SIZE } from "../storage/slots.ts";

interface Cursor<V> {
  readonly index: number;
  readonly evaluated: number;
  has(index: number): Promise<boolean>;
  read(count: number): Promise<V>;
  close(): Promise<void>;
}

/** Feeds a web stream from a cursor, until a later stream takes the cursor over. */
export class Outlet<V> {
  readonly stream: ReadableStream<V>;
  /** What the stream was cancelled with, for the cursor to pass to its source. */
  cancelReason: unknown;
  /** Unset once the stream is cancelled or replaced, so that it keeps no cache. */
  #cursor: Cursor<V> | undefined;
  /** The stream's controller, while a pull waits for a value. */
  #waiting: ReadableStreamDefaultController<V> | undefined;

  constructor(cursor: Cursor<V>) {
    this.#cursor = cursor;
    this.stream = new ReadableStream({
      pull: (controller) => this.#pull(controller),
      cancel: (reason) => this.#cancel(reason),
      // A stream with a queue would read ahead, and would discard those values
      // on an error.
    }, { highWaterMark: 0 });
  }

  async #pull(controller: ReadableStreamDefaultController<V>): Promise<void> {
    const cursor = this.#cursor;
    if (!cursor) throw replaced();
    let count = 0;
    // Another reader of the cursor may take the value that was awaited.
    while (count <= 0) {
      this.#waiting = controller;
      const hasMore = await cursor.has(cursor.index);
      this.#waiting = undefined;
      if (!this.#cursor) return;
      if (!hasMore) return controller.close();
      count = Math.min(cursor.evaluated - cursor.index, CHUNK_SIZE);
    }
    controller.enqueue(await cursor.read(count));
  }

  #cancel(reason: unknown): Promise<void> | undefined {
    const cursor = this.#cursor;
    if (!cursor) return;
    this.#cursor = undefined;
    this.cancelReason = reason;
    return cursor.close();
  }

  /**
   * Gives the cursor up. The stream fails only when it needs a value, so that
   * it still hands out what it has taken. Until then it can be cancelled with no
   * error. But a pull that is waiting fails it now, even if its reader was
   * released, and a cancel then rejects.
   */
  giveWay(): void {
    this.#cursor = undefined;
    this.#waiting?.error(replaced());
  }
}

function replaced(): Error {
  return new Error(
    "Cannot read this stream: a later stream() has taken over its cursor, " +
      "so give each stream a fork, as in fork().stream()",
  );
}
