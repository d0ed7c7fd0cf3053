// The errors that only a Memo with `checkpoint` gives.

import { EvictedError, GIVE_END, RAISE_HISTORY } from "../cache/errors.ts";
import { UNLESS_VERIFY } from "../checks.ts";
import type { Difference } from "../plain/compare.ts";
import type { Replay } from "./producer.ts";

/** For a read further back than `history`, while the rule runs for index `n`. */
export function tooFarBack(
  index: number,
  n: number,
  history: number,
  oldest: number,
): Error {
  return new EvictedError(
    `Cannot read index ${index} in the rule for index ${n}: ` +
      `history is ${history}, so the oldest readable index is ${oldest}, ` +
      `even with checkpoint. ${RAISE_HISTORY}`,
  );
}

/** For a read by another Memo's replay, while this one computes index `n`. */
export function readEachOther(index: number, n: number): Error {
  return new EvictedError(
    `Cannot read index ${index} for the replay of another Memo: ` +
      `this one is itself computing index ${n}. Two Memos with checkpoint ` +
      "cannot read each other, so make one rule that gives both values",
  );
}

/** For a read while the `fill` of a simulation computes the block at `start`. */
export function readsOwnMemo(index: number, start: number): Error {
  return new RangeError(
    `Cannot read index ${index} while fill computes the block at ${start}: ` +
      "it cannot read its own Memo, so keep what it needs in state",
  );
}

/** What may have made a replay differ, if its stretch came from a snapshot. */
export function causesAfterResume(kind: "rule" | "fill"): string {
  return `The snapshot may be from another ${kind}, from other input, or from ` +
    "another engine or version of one, whose Math.sin, exp, log and ** differ in " +
    "their last digits. If so, start again, or cut it back to before the change " +
    "by snapshot(end). Otherwise";
}

export function replayDiffers(
  { action, wasResumed }: Replay<unknown>,
  index: number,
  { path, saved, now }: Difference,
): Error {
  const causes = wasResumed
    ? `${causesAfterResume("rule")} the rule`
    : "With checkpoint, a rule";
  return new Error(
    `Cannot ${action}: the rule gave ${saved} at ${placeOf(index, path)}, ` +
      `and a different value, ${now}, in a replay. ` +
      `${causes} must give the same value again, so compute it only from n and ` +
      `self, and change no earlier value. ${UNLESS_VERIFY}`,
  );
}

export function changedEarlier(n: number, index: number, path: string): Error {
  return new TypeError(
    `Cannot compute index ${n}: the rule changed the value at ` +
      `${placeOf(index, path)}, and with checkpoint a replay starts from old ` +
      `values. So return a new object, or use simulation. ${UNLESS_VERIFY}`,
  );
}

function placeOf(index: number, path: string): string {
  return path ? `index ${index} in ${path}` : `index ${index}`;
}

export function noRoom(
  index: number,
  limit: number,
  kind: "rule" | "fill",
  takesEnd: boolean,
): Error {
  const need = kind === "rule"
    ? "checkpoint needs room for two stretches and all the saved values"
    : "a simulation needs room for two blocks and each value in the saved states";
  return new RangeError(
    `Cannot read index ${index}: limit is ${limit} values held at once, ` +
      `and ${need}, so raise the limit option${takesEnd ? GIVE_END : ""}`,
  );
}
