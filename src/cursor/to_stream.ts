// A cursor as a web stream.

import { CHUNK_SIZE } from "../storage/slots.ts";

interface Cursor<V> {
  readonly index: number;
  readonly evaluated: number;
  has(index: number): Promise<boolean>;
  read(count: number): Promise<V>;
  close(): Promise<void>;
}

export function toStream<V>(cursor: Cursor<V>): ReadableStream<V> {
  let isOpen = true;
  return new ReadableStream({
    async pull(controller) {
      let count = 0;
      // Another reader of the cursor may take the value that was awaited.
      while (count <= 0) {
        if (!await cursor.has(cursor.index)) return controller.close();
        if (!isOpen) return;
        count = Math.min(cursor.evaluated - cursor.index, CHUNK_SIZE);
      }
      controller.enqueue(await cursor.read(count));
    },
    cancel() {
      isOpen = false;
      return cursor.close();
    },
    // A stream with a queue would read ahead, and would discard those values on
    // an error.
  }, { highWaterMark: 0 });
}
