// What a snapshot takes from a cache with `checkpoint`.

import { type Contents, roundUp } from "../snapshot/format.ts";
import { blank, copy } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Checkpoints } from "./checkpoints.ts";
import type { Stretch } from "./stretch.ts";
import type { Stretches } from "./stretches.ts";
import type { Verifier } from "./verifier.ts";

/** What this needs of the cache, which describes each member. */
interface Cache<T> {
  readonly checkpoints: Checkpoints<T>;
  readonly stretches: Stretches<T>;
  readonly verifier: Verifier<T>;
  readonly history: number;
  replayUpTo(end: number): Stretch<T>;
}

/** It makes no ordinary read, which would first check the end of a resumed Memo. */
export function contentsOf<T>(cache: Cache<T>, end: number): Contents {
  const { checkpoints, stretches, verifier, history } = cache;
  const { prefix, size, width, states } = checkpoints;
  // A simulation can go on only from the start of a block.
  if (states) end = stretches.startOf(end);
  const prefixEnd = Math.min(prefix.end, end);
  const start = Math.min(stretches.startOf(end), end);
  return {
    type: prefix.values.type,
    history,
    checkpoint: size,
    evaluated: end,
    oldest: prefix.start,
    prefixEnd,
    comparedFrom: Math.min(verifier.comparedFrom, roundUp(end, size)),
    prefix: copy(prefix.values, prefix.start, prefixEnd),
    saved: checkpoints.copyBelow(start, stretches.newest),
    newest: copyWithin(cache, Math.max(start, end - width), end),
    simulation: states?.copyUpTo(end),
  };
}

/** A copy of a range within one stretch. */
function copyWithin<T>(cache: Cache<T>, start: number, end: number): Slots {
  const { checkpoints, stretches } = cache;
  if (start === end) return blank(checkpoints.saved, 0);
  const stretch = stretches.find(start);
  if (stretch) return copy(stretch.values, start, end);
  // The replay stops at `end`, because the rule's input may have changed there.
  if (!checkpoints.isSaved(start)) {
    return copy(cache.replayUpTo(end).values, start, end);
  }
  const values = blank(checkpoints.saved, end - start);
  for (let i = start; i < end; i++) values[i - start] = checkpoints.get(i);
  return values;
}
