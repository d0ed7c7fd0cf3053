// The errors that only a Memo with `checkpoint` gives.

import { EvictedError, RAISE_HISTORY } from "../cache/errors.ts";
import { show } from "../checks.ts";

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

export function replayDiffers(
  start: number,
  end: number,
  index: number,
  before: unknown,
  now: unknown,
): Error {
  return new Error(
    `Cannot read indexes ${start} to ${end - 1} again: the rule gave ` +
      `${show(before)} at index ${index}, and a different value, ` +
      `${show(now)}, in a replay. With checkpoint, a rule must give the same ` +
      "value again, so compute it only from n and self",
  );
}

export function noRoom(index: number, limit: number): Error {
  return new RangeError(
    `Cannot read index ${index}: limit is ${limit} values held at once, ` +
      "and checkpoint needs room for two stretches and all the saved values, " +
      "so raise the limit option",
  );
}
