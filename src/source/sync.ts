// Opens a synchronous source.

import { show } from "../checks.ts";
import type { Block, Source } from "../types.ts";
import { ArrayPuller, isPlainLoop } from "./array.ts";
import { IteratorPuller } from "./iterator.ts";
import { ASYNC_HINT, isObject } from "./puller.ts";

export type SyncPuller<T> = IteratorPuller<T> | ArrayPuller<T>;

/** Gets the iterator, and pulls nothing. */
export function open<T>(source: Source<T>, role = "a source"): SyncPuller<T> {
  const puller = openIterable(source, role);
  if (puller) return puller;
  if (
    isObject(source) &&
    (Symbol.asyncIterator in source || "getReader" in source)
  ) {
    const hint = role === "indexes"
      ? "they must be synchronous, so collect them in an array first"
      : ASYNC_HINT;
    throw new TypeError(`Cannot use ${show(source)} as ${role}: ${hint}`);
  }
  return new IteratorPuller(source, source, role);
}

/** Like `open`, but returns `undefined` if `source` is not iterable. */
export function openIterable<T>(
  source: Source<T>,
  role: string,
): SyncPuller<T> | undefined {
  const iterate = (source as Iterable<T>)?.[Symbol.iterator];
  if (typeof iterate !== "function") return;
  return isPlainLoop(source, iterate)
    ? new ArrayPuller(source as Block<T>, role)
    : new IteratorPuller(iterate.call(source), source, role);
}
