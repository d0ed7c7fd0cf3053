// The errors for a read that cannot be served.

import { type Action, BASE_CASE, type SourceKind } from "../checks.ts";
import type { Hold, Tracker } from "../history/hold.ts";
import type { Reader } from "../history/reader_tracker.ts";

const RAISE_LIMIT = "so raise the limit option";
export const RAISE_HISTORY = "To look further back, raise the history option";
export const START_EARLIER =
  "start the prefix earlier, and lower the oldest option to match";
export const GIVE_END =
  ". To stop a search sooner, give indexOf an end as its third argument";
const NEVER_ENDS = ". A rule never ends, but a generator can. " +
  "So write a finite sequence as one, or give the rule the size option";

/**
 * The error for a read or a seek below `oldest`, where the `history` option has
 * released the values.
 *
 * @example Look back too far
 * ```ts
 * import { EvictedError, Reiterator } from "@reiterator/reiterator";
 * import { assertThrows } from "@std/assert";
 *
 * const letters = new Reiterator("abcdef", { history: 2 });
 * letters.index = 5;
 * assertThrows(() => letters.at(2), EvictedError, "oldest readable index is 3");
 * ```
 */
export class EvictedError extends RangeError {
  /** Always `"EvictedError"`. */
  override name = "EvictedError";
}

export function evicted(
  action: Action,
  index: number,
  history: number,
  oldest: number,
  advice: string,
): Error {
  return new EvictedError(
    `Cannot ${action} index ${index}: history is ${history}, ` +
      `so the oldest readable index is ${oldest}. ${advice}`,
  );
}

export function closed(index: number, how: string, length: number): Error {
  return new Error(
    `Cannot read index ${index === Infinity ? length : index}: ` +
      `the sequence was ${how}, so only indexes below ${length} are known`,
  );
}

export function pastTheEnd(index: number, length: number): Error {
  return new RangeError(
    `Cannot gather index ${index}: the sequence has only ${length} values`,
  );
}

/** `tracker` and `hold` are unset without the `history` option. */
export function overLimit(
  index: number,
  limit: number,
  tracker: Tracker | undefined,
  hold: Hold | undefined,
  kind: SourceKind,
  size: number | undefined,
  takesEnd: boolean,
): Error {
  let advice = RAISE_LIMIT;
  if (!tracker) {
    advice += " only if you need them all. To walk an endless sequence, " +
      "give a Reiterator or a recurrence the history option";
  } else if (kind !== "rule") {
    const isHeldBack = index < hold!.oldest + limit;
    const mark = hold!.hasLetGo ? undefined : hold!.mark;
    const inTheWay = adviceOn(isHeldBack ? tracker.slowest : { mark });
    if (inTheWay) advice = inTheWay;
    // A cursor must not move past values that have yet to be searched.
    else if (!takesEnd) {
      advice += ", or move the cursor on, which frees the values behind it";
    }
  }
  if (takesEnd) advice += GIVE_END;
  if (kind === "rule" && size === undefined) advice += NEVER_ENDS;
  return new RangeError(
    `Cannot read index ${index}: limit is ${limit} values held at once, ` +
      advice,
  );
}

/** What to do if an open mark, or else another cursor, is in the way. */
function adviceOn({ index, mark }: Partial<Reader> = {}): string | undefined {
  if (mark !== undefined) {
    return `and a mark at index ${mark} is still open, ` +
      "so close it, or raise the limit option";
  }
  if (index === undefined) return undefined;
  return `and a cursor at index ${index} still holds the oldest, ` +
    "so move or close it. Closing the first cursor closes the source, " +
    "so replace that one by tee() and not by fork()";
}

/** For a bulk read of a recurrence with `history`, or of a simulation. */
export function tooManyAtOnce(
  count: number,
  limit: number,
  size: number | undefined,
  kind: SourceKind = "rule",
): Error {
  return new RangeError(
    `Cannot read ${count} values: limit is ${limit} values held at once, ` +
      `${RAISE_LIMIT}, or read them in pieces with chunks()` +
      (kind === "rule" && size === undefined ? NEVER_ENDS : ""),
  );
}

/**
 * Gives a read in the rule for `n` its own error, if `history` would allow it,
 * but the sequence starts later.
 */
export function checkStart(
  index: number,
  n: number,
  history: number,
  first: number,
): void {
  if (!Number.isInteger(index) || index >= first) return;
  const opening = `Cannot read index ${index} in the rule for index ${n}`;
  if (index < 0) {
    throw new RangeError(`${opening}: the sequence starts at 0. ${BASE_CASE}`);
  }
  if (index >= n - history) throw beforePrefix(opening, first);
}

/** For a read that `history` allows, but that is below the `oldest` option. */
export function beforePrefix(opening: string, oldest: number): Error {
  return new EvictedError(
    `${opening}: the oldest readable index is ${oldest}, ` +
      `where the prefix starts, so ${START_EARLIER}`,
  );
}

export function readsItself(
  index: number,
  length: number,
  kind: SourceKind,
): Error {
  // A loop over the sequence itself gets no further than `length`.
  const advice = kind === "rule" && index > length
    ? ". A function that needs later values is not a recurrence, " +
      "so cache it in a Map"
    : ", which slice() gives";
  return new RangeError(
    `Cannot read index ${index}: the source is producing index ${length} ` +
      `and can read only the ones before it${advice}`,
  );
}
