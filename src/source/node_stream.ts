// A Node stream as a source.

import { IteratorPuller } from "./iterator.ts";
import { type Closable, closeQuietly, type Stepper } from "./puller.ts";

/** The part of a Node stream that is used here. It saves importing from Node. */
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
  // The stream's iterator misses whatever happens before its first step. Until
  // then, the listeners below record each error and each loss of data.
  const missed: unknown[] = [];
  const hadGivenData = stream.readableDidRead;
  let hasBegun = false;
  const drained = () =>
    missed.push(
      new Error(
        "Cannot read the stream: something else drained it, as the exit of a " +
          "child process does, so start the first read sooner",
      ),
    );
  // A "data" listener would start the flow, so it is added only once the stream
  // is flowing anyway.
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
 * Destroys a stream, and waits about 100 ms at most for it to close. The wait
 * is bounded because a stream reads ahead, and does not clean up until that
 * read finishes, which may be never.
 */
function destroy(stream: NodeStream, iterator: Closable): Promise<void> {
  return new Promise<void>((resolve) => {
    const done = () => resolve(clearInterval(timer));
    // Ten short waits, so that one pause of the process cannot use up the time.
    let waits = 10;
    const timer = setInterval(() => --waits || done(), 10);
    // Destroying a server's request would also destroy the socket that its
    // response needs. Node's own `for await` avoids that in the same way.
    if (stream.httpVersion && stream.method) stream.socket = null;
    // A stream from another library may have no `closed`, and never emit
    // "close".
    if (stream.closed !== false) done();
    stream.on("close", done);
    stream.destroy(undefined, done);
    closeQuietly(iterator);
  });
}
