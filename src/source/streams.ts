// Streams, whose own iterators would queue a close behind a stalled read.

import { IteratorPuller } from "./iterator.ts";
import { closeQuietly, ignore, isObject, type Stepper } from "./puller.ts";

/** The part of a Node stream that is used here, so that none is imported. */
interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly method?: unknown;
  on(event: string, listener: () => void): unknown;
  destroy(error: undefined, done: () => void): unknown;
}

/** A stream of either kind as a source; `undefined` for anything else. */
export function openStream(source: unknown, role: string): Stepper | undefined {
  if (!isObject(source)) return;
  const has = (key: PropertyKey) =>
    key in source && typeof Reflect.get(source, key) === "function";
  if (has("getReader")) return fromWebStream(source as ReadableStream);
  if (["pipe", "on", "destroy", Symbol.asyncIterator].every(has)) {
    return fromNodeStream(source as NodeStream, role);
  }
}

function fromWebStream(stream: ReadableStream): Stepper {
  const reader = stream.getReader();
  return {
    async step() {
      let result;
      try {
        return result = await reader.read();
      } finally {
        if (!result || result.done) reader.releaseLock();
      }
    },
    close() {
      const cancelling = reader.cancel();
      reader.releaseLock();
      return cancelling;
    },
  };
}

function fromNodeStream(stream: NodeStream, role: string): Stepper {
  const iterator = new IteratorPuller(
    stream[Symbol.asyncIterator](),
    stream,
    role,
  );
  // An error with no listener ends the process. A read still gets it.
  stream.on("error", ignore);
  return {
    step: () => iterator.step(),
    close: () =>
      new Promise<void>((resolve) => {
        // As in `for await`, a server's request leaves its socket to the response.
        if ("httpVersion" in stream && stream.method) {
          Reflect.set(stream, "socket", null);
        }
        // A look-alike without `closed` may never say that it is done.
        if (stream.closed !== false) resolve();
        stream.on("close", resolve);
        stream.destroy(undefined, () => resolve());
        closeQuietly(iterator);
      }),
  };
}
