// What a snapshot takes from a cache.

import { invalid, show } from "../checks.ts";
import type { RuleTracker } from "../history/rule_tracker.ts";
import { type Contents, prefixStart } from "../snapshot/format.ts";
import { copy } from "../storage/copy.ts";
import type { Store } from "../storage/store.ts";
import { EvictedError } from "./errors.ts";

/** Checks that a rule's cache can give its contents up to `end`. */
export function checkEnd(
  end: number,
  evaluated: number,
  first: number,
  isRunning: boolean,
): void {
  if (isRunning) {
    throw new TypeError(
      "Cannot take a snapshot inside the Memo's own rule or fill: " +
        "a value is being computed, so take it between two reads",
    );
  }
  const opening = `Cannot end a snapshot at ${show(end)}`;
  if (!Number.isInteger(end) || end < 0) {
    throw invalid(end, "number", `${opening}: expected a non-negative integer`);
  }
  if (end > evaluated) {
    throw new RangeError(
      `${opening}: only ${evaluated} values are known, ` +
        "and a snapshot computes no new one, so read that far first",
    );
  }
  if (end < first) {
    throw new EvictedError(
      `${opening}: the sequence starts at ${first}, which is its oldest option`,
    );
  }
}

/** The contents of a rule's one store. `tracker` is unset without `history`. */
export function contentsOf(
  store: Store<unknown>,
  tracker: RuleTracker | undefined,
  end: number,
): Contents {
  const { history, first = 0, oldest = 0 } = tracker ?? {};
  const start = prefixStart(end, first, history);
  if (start < oldest && start < end) {
    const bySlice =
      `. If the rule looks back less far, give slice(${oldest}, ` +
      `${end}) to a new Memo as its prefix, with oldest: ${oldest}`;
    throw new EvictedError(
      `Cannot end a snapshot at ${end}: history is ${history}, so it needs ` +
        `the values from ${start} on, and the oldest readable index is ` +
        `${oldest}. To go back further, add the checkpoint option` +
        (oldest < end ? bySlice : ""),
    );
  }
  return {
    type: store.type,
    history,
    checkpoint: undefined,
    evaluated: end,
    oldest: first,
    prefixEnd: end,
    comparedFrom: 0,
    prefix: copy(store, start, end),
    saved: [],
    newest: [],
  };
}
