// The argument of `retry`, and the new source that it gives.

import { show, type SourceKind, tagOf } from "../checks.ts";
import {
  abandon,
  closeQuietly,
  isThenable,
  type Stepper,
} from "../source/puller.ts";
import { isNodeStream } from "../source/streams.ts";

export type Reopen<S> = (index: number) => S;

/** A rule or a `fill` needs no `reopen`, and every other source does. */
export function checkReopen(reopen: unknown, kind: SourceKind): void {
  const isCalled = kind === "rule" || kind === "fill";
  if (isCalled ? reopen === undefined : typeof reopen === "function") return;
  throw new TypeError(
    `Cannot use ${show(reopen)} as reopen: ` +
      (isCalled
        ? `a ${kind} is simply called again, so call retry() with no argument`
        : "expected a function that gives a new source from an index on, " +
          "because a source that has thrown cannot go on"),
  );
}

/** The iterators and streams that have failed, also before an earlier retry. */
const FAILED = new WeakSet<object>();

/** How the tags end of the sources that an error or a close finishes for good. */
const SINGLE_USE = [
  "Generator]",
  "Iterator Helper]",
  " ReadableStream]",
  " ReadableStream AsyncIterator]",
  " MultiNthIterator]",
  " MultiNthAsyncIterator]",
];

/** Any other source may be able to go on. Even a socket can connect again. */
function cannotGoOn(upstream: object): boolean {
  if (!FAILED.has(upstream)) return false;
  if (isNodeStream(upstream)) {
    return !!(upstream.destroyed || upstream.destroying);
  }
  return SINGLE_USE.some((end) => tagOf(upstream).endsWith(end));
}

/** Opens what `reopen` gave, to take the place of the `upstream` that `failed`. */
export function openAgain<S, Opened extends Stepper>(
  given: S,
  failed: object | undefined,
  open: (source: S, role: string) => Opened,
): Opened {
  if (failed) FAILED.add(failed);
  let source;
  try {
    source = open(given, "the result of reopen");
  } catch (error) {
    // A promise that can also be iterated is a source, so `open` goes first.
    if (!isThenable(given)) throw error;
    abandon(given);
    throw new TypeError(
      "Cannot use a promise from reopen: expected the source itself, " +
        "so await it before you call retry",
    );
  }
  // An iterable shows only once it is open which iterator it gives.
  if (!source.upstream || !cannotGoOn(source.upstream)) return source;
  closeQuietly(source);
  throw new TypeError(
    "Cannot retry with the generator, iterator or stream that failed: it cannot " +
      "go on, and could look like the end, so make a new one in reopen",
  );
}
