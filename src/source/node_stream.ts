// A Node stream as a source.

import { IteratorPuller } from "./iterator.ts";
import { closeQuietly, ignore, type Stepper } from "./puller.ts";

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
