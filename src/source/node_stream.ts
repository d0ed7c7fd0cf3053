// A Node stream as a source.

import { IteratorPuller } from "./iterator.ts";
import { type Closable, closeQuietly, type Stepper } from "./puller.ts";

/** The part of a Node stream that is used here, so that none is imported. */
export interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly httpVersion?: unknown;
  readonly method?: unknown;
  socket?: unknown;
  readonly readableDidRead: boolean;
  readonly readableFlowing: boolean | null;
  on(event: string, listener: (value: never) => void): unknown;
  once(event: string, listener: () => void): unknown;
  destroy(error: undefined, done: () => void): unknown;
}

export function fromNodeStream(stream: NodeStream, role: string): Stepper {
  const iterator = new IteratorPuller(
    stream[Symbol.asyncIterator](),
    stream,
    role,
  );
  // The iterator sees nothing that happens before its first step, so the
  // listeners below note each error or loss of data until then.
  const missed: unknown[] = [];
  const hadGivenData = stream.readableDidRead;
  let hasBegun = false;
  const drained = () =>
    missed.push(
      new Error(
        "Cannot read the stream: it was drained, as when a child process " +
          "ends, so read it sooner",
      ),
    );
  // Listening for data any sooner would start the flow.
  const watch = () => stream.readableFlowing && stream.once("data", drained);
  watch();
  stream.on("resume", watch);
  // This listener stays, because an error with no listener ends the process.
  stream.on("error", (error) => missed.push(error));
  return {
    step() {
      if (!hasBegun) {
        hasBegun = true;
        // The "resume" event comes a tick late, so `watch` can miss a chunk.
        if (
          stream.readableFlowing && stream.readableDidRead !== hadGivenData
        ) {
          drained();
        }
        if (missed.length) {
          closeQuietly(this);
          throw missed[0];
        }
      }
      return iterator.step();
    },
    close: () => destroy(stream, iterator),
  };
}

/**
 * Destroys a stream, and waits about 100 ms at most for it to close. A stream
 * reads ahead, and its clean-up can wait for ever behind that read.
 */
function destroy(stream: NodeStream, iterator: Closable): Promise<void> {
  return new Promise<void>((resolve) => {
    const done = () => resolve(clearInterval(timer));
    // Ten short waits, so that one pause of the process cannot use up the time.
    let waits = 10;
    const timer = setInterval(() => --waits || done(), 10);
    // As in `for await`, a server's request leaves its socket to the response.
    if (stream.httpVersion && stream.method) stream.socket = null;
    // A look-alike without `closed` may never say that it is done.
    if (stream.closed !== false) done();
    stream.on("close", done);
    stream.destroy(undefined, done);
    closeQuietly(iterator);
  });
}
