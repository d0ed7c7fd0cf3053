// Web streams and Node streams as sources. They are not closed through their
// async iterators, because `return()` would wait for a read that may never
// finish.

import { fromNodeStream, type NodeStream } from "./node/stream.ts";
import { ignore, isObject, type Stepper } from "./puller.ts";

function hasMethods(source: object, ...keys: PropertyKey[]): boolean {
  return keys.every((key) =>
    key in source && typeof Reflect.get(source, key) === "function"
  );
}

export function isNodeStream(source: object): source is NodeStream {
  return hasMethods(source, "pipe", "on", "destroy", Symbol.asyncIterator);
}

/** A stream of either kind as a source; `undefined` for anything else. */
export function openStream(source: unknown, role: string): Stepper | undefined {
  if (!isObject(source)) return;
  if (hasMethods(source, "getReader")) {
    return fromWebStream(source as ReadableStream);
  }
  return isNodeStream(source) ? fromNodeStream(source, role) : undefined;
}

function fromWebStream(stream: ReadableStream): Stepper {
  const reader = stream.getReader();
  return {
    upstream: stream,
    async step() {
      let result;
      try {
        return result = await reader.read();
      } finally {
        if (!result || result.done) reader.releaseLock();
      }
    },
    close(reason) {
      const { closed } = reader;
      const cancelling = reader.cancel(reason);
      reader.releaseLock();
      // If `closed` rejects, the stream had already failed. Then `cancel` only
      // repeats that error, and there was nothing left to clean up.
      return cancelling.catch(() => closed.then(() => cancelling, ignore));
    },
  };
}
