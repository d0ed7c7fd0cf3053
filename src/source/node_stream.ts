// A Node stream as a source.

import { IteratorPuller } from "./iterator.ts";
import { type Closable, closeQuietly, type Stepper } from "./puller.ts";

/** The part of a Node stream that is used here, so that none is imported. */
export interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly method?: unknown;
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
  let check: (() => void) | undefined = watch(stream);
  const source = {
    step() {
      try {
        check?.();
      } catch (error) {
        closeQuietly(source);
        throw error;
      }
      check = undefined;
      return iterator.step();
    },
    close: () => destroy(stream, iterator),
  };
  return source;
}

/**
 * A stream's iterator sees nothing that happens before its first step. This
 * listens in the meantime, and returns a function that throws if the iterator
 * has missed an error or some data.
 */
function watch(stream: NodeStream): () => void {
  const errors: unknown[] = [];
  const hadGivenData = stream.readableDidRead;
  let hasFlowed = false;
  // Listening for data any sooner would start the flow.
  const watchData = () => {
    if (stream.readableFlowing) stream.once("data", () => hasFlowed = true);
  };
  watchData();
  stream.on("resume", watchData);
  // This listener stays, because an error with no listener ends the process.
  stream.on("error", (error) => errors.length || errors.push(error));
  return () => {
    if (errors.length) throw errors[0];
    // A chunk can flow before the "resume" event, which comes a tick late.
    hasFlowed ||= !hadGivenData && stream.readableDidRead &&
      !!stream.readableFlowing;
    if (!hasFlowed) return;
    throw new Error(
      "Cannot read the stream: something else drained it, as the exit of a " +
        "child process does, so start the first read sooner",
    );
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
