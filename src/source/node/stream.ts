// A Node stream as a source. Libraries such as readable-stream, streamx and
// minipass make streams of the same shape, each with only some of the members.

import { IteratorPuller } from "../iterator.ts";
import { closeQuietly, type Stepper } from "../puller.ts";
import { destroy, type Destroyable } from "./destroy.ts";
import { type Flowing, watchFlow } from "./flow.ts";

/** The part of a Node stream that is used here. It saves importing from Node. */
export type NodeStream = AsyncIterable<unknown> & Destroyable & Flowing;

export function fromNodeStream(stream: NodeStream, role: string): Stepper {
  // In some libraries, making the iterator starts to read. So it is made only
  // when it is needed, and these listeners note what it misses until then.
  let iterator: Stepper | undefined;
  let failure: { error: unknown } | undefined;
  const stopWatching = watchFlow(stream);
  // This listener stays, because an error with no listener ends the process.
  stream.on("error", (error) => failure ??= { error });

  const open = () =>
    iterator ??= new IteratorPuller(
      stream[Symbol.asyncIterator](),
      stream,
      role,
    );

  const source = {
    step() {
      if (iterator) return iterator.step();
      const wasDrained = stopWatching();
      if (!failure && !wasDrained) return open().step();
      const error = failure ? failure.error : drained();
      closeQuietly(source);
      throw error;
    },
    close() {
      stopWatching();
      const destroying = destroy(stream);
      // A look-alike with no `destroyed` may rely on its iterator's `return()`.
      if (iterator || stream.destroyed === undefined) {
        closeQuietly({ close: () => open().close() });
      }
      return destroying;
    },
  };
  return source;
}

function drained(): Error {
  return new Error(
    "Cannot read the stream: something else drained it, as the exit of a " +
      "child process does, so start the first read sooner",
  );
}
