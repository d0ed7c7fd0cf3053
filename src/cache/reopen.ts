// The argument of `retry`, and the new source that it gives.

import { show, type SourceKind, tagOf } from "../checks.ts";
import { ignore, isThenable } from "../source/puller.ts";

export type Reopen<S> = (index: number) => S;

/** A rule needs no `reopen`, and every other source does. */
export function checkReopen(reopen: unknown, kind: SourceKind): void {
  const isRule = kind === "rule";
  if (isRule ? reopen === undefined : typeof reopen === "function") return;
  throw new TypeError(
    `Cannot use ${show(reopen)} as reopen: ` +
      (isRule
        ? "a rule is simply called again, so call retry() with no argument"
        : "expected a function that gives a new source from an index on, " +
          "because a source that has thrown cannot go on"),
  );
}

/** Opens what `reopen` gave, to take the place of the source `failed`. */
export function openAgain<S, Opened>(
  source: S,
  failed: unknown,
  open: (source: S, role: string) => Opened,
): Opened {
  // Any other iterator may be able to go on after it has thrown.
  if (source === failed && tagOf(source).endsWith("Generator]")) {
    throw new TypeError(
      "Cannot retry with the generator that failed: it would look like the " +
        "end, so call its function again in reopen",
    );
  }
  try {
    return open(source, "the result of reopen");
  } catch (error) {
    // A promise that can also be iterated is a source, so `open` goes first.
    if (!isThenable(source)) throw error;
    // Nobody will await it now, and its rejection must not end the process.
    source.then(undefined, ignore);
    throw new TypeError(
      "Cannot use a promise from reopen: expected the source itself, " +
        "so await it before you call retry",
    );
  }
}
