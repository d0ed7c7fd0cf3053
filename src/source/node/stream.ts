// A Node stream as a source. Libraries such as readable-stream, streamx and
// minipass make streams of the same shape, each with only some of the members.

import { IteratorPuller } from "../iterator.ts";
import { closeQuietly, type Stepper } from "../puller.ts";
import { destroy, type Destroyable } from "./destroy.ts";
import { type Flowing, watchFlow } from "./flow.ts";

/** The part of a Node stream that is used here. It saves importing from Node. */
export type NodeStream = AsyncIterable<unknown> & Destroyable & Flowing;

const DRAINED = "Cannot read the stream: something else drained it, as the " +
  "exit of a child process does, so start the first read sooner";

export function fromNodeStream(stream: NodeStream, role: string): Stepper {
  // In some libraries, making the iterator starts to read. So it is made only
  // when it is needed, and what it misses until then is noted here.
  let iterator: Stepper | undefined;
  let failure: { error: unknown } | undefined;
  // Data that left before now may have been only a header. So a stream is
  // refused only if it has ended and still flows, as after `resume()` or a
  // "data" listener. One that `pipeline()` or `text()` has drained reads as
  // empty, as in `for await`.
  const isSpent = stream.readableFlowing && stream.readableDidRead &&
    stream.readableEnded;
  const stopWatching = watchFlow(stream);
  // This listener stays, because an error with no listener ends the process.
  stream.on("error", (error) => failure ??= { error });

  function open(): Stepper {
    return new IteratorPuller(stream[Symbol.asyncIterator](), stream, role);
  }
  const source = {
    upstream: stream,
    step() {
      if (iterator) return iterator.step();
      if (stopWatching() || isSpent || failure) {
        closeQuietly(source);
        throw failure ? failure.error : new Error(DRAINED);
      }
      iterator = open();
      return iterator.step();
    },
    close() {
      stopWatching();
      const destroying = destroy(stream, !!iterator);
      // A look-alike with no `destroyed` may rely on its iterator's `return()`.
      if (iterator || stream.destroyed === undefined) {
        closeQuietly({ close: () => (iterator ?? open()).close() });
      }
      return destroying;
    },
  };
  return source;
}
