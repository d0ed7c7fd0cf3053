// A Node stream as a source.

import { IteratorPuller } from "./iterator.ts";
import { type Closable, closeQuietly, ignore, type Stepper } from "./puller.ts";

/** The part of a Node stream that is used here, so that none is imported. */
export interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly method?: unknown;
  on(event: string, listener: () => void): unknown;
  destroy(error: undefined, done: () => void): unknown;
}

export function fromNodeStream(stream: NodeStream, role: string): Stepper {
  const iterator = new IteratorPuller(
    stream[Symbol.asyncIterator](),
    stream,
    role,
  );
  // An error with no listener ends the process. A read still gets it.
  stream.on("error", ignore);
  return {
    step: () => iterator.step(),
    close: () => destroy(stream, iterator),
  };
}

/**
 * Destroys a stream, and waits about 100 ms at most for it to close. A stream
 * reads ahead, and its clean-up can wait for ever behind that read.
 */
function destroy(stream: NodeStream, iterator: Closable): Promise<void> {
  let timer: ReturnType<typeof setInterval>;
  return new Promise<void>((resolve) => {
    // Ten short waits, so that one pause of the process cannot use up the time.
    let waits = 10;
    timer = setInterval(() => --waits || resolve(), 10);
    // As in `for await`, a server's request leaves its socket to the response.
    if ("httpVersion" in stream && stream.method) {
      Reflect.set(stream, "socket", null);
    }
    // A look-alike without `closed` may never say that it is done.
    if (stream.closed !== false) resolve();
    stream.on("close", resolve);
    stream.destroy(undefined, () => resolve());
    closeQuietly(iterator);
  }).finally(() => clearInterval(timer));
}
