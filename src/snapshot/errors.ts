// The errors for a snapshot that cannot be taken or resumed.

import { show, tagOf, UNLESS_VERIFY } from "../checks.ts";
import { hasParts } from "../plain/parts.ts";
import { LONGEST_LIST, VERSION } from "./format.ts";

const OPENING = "Cannot resume from this snapshot";

export function notSnapshot(value: unknown): Error {
  return new TypeError(
    `Cannot use ${show(value)} as resume: ` +
      `expected what snapshot() gave${adviceFor(value)}`,
  );
}

function adviceFor(value: unknown): string {
  if (typeof value === "string") return ". If this is its JSON text, parse it";
  if (ArrayBuffer.isView(value)) {
    return ". If these are its stored bytes, decode and parse them";
  }
  if (Array.isArray(value)) return ". For a list of values, use prefix";
  return tagOf(value) === "[object Promise]" ? ", so await it" : "";
}

export function unknownVersion(version: unknown): Error {
  const isLater = Number.isInteger(version) && (version as number) > VERSION;
  return new (typeof version === "number" ? RangeError : TypeError)(
    `${OPENING}: its version is ${show(version)}, and only 1 and 2 are known` +
      (isLater ? ", so use a later release of this library" : ""),
  );
}

export function damaged(
  Class: new (message: string) => Error,
  fault: string,
): Error {
  return new Class(`${OPENING}, which is damaged: ${fault}`);
}

/** Checks that the list called `name` has the `count` values that it should. */
export function checkLength(name: string, found: number, count: number): void {
  if (found === count && found <= LONGEST_LIST) return;
  const cause = found < count ? "values are missing" : "it has too many values";
  throw damaged(
    RangeError,
    `${cause}: its ${name} list has ${found}, and should have ` +
      (found === count ? `${LONGEST_LIST} at most` : count),
  );
}

/** `maker` is the function that made the Memo whose snapshot it is. */
export function otherKind(maker: "recurrence" | "simulation"): Error {
  return new TypeError(
    `${OPENING}: it was taken of a ${maker}, so give it to ${maker}()`,
  );
}

/** `how` says how the sequence began, and what was given instead. */
export function otherStart(
  option: "prefix" | "oldest" | "state",
  how: string,
): Error {
  return new TypeError(
    `${OPENING} with this ${option}: the sequence began ${how}. ` +
      `So leave out ${option}, or start again without resume. ${UNLESS_VERIFY}`,
  );
}

export function lost(oddity: string, field: string, value: unknown): Error {
  const holder = field ? `the field ${show(field)} had` : "it had";
  const now = hasParts(value) ? "plain data" : show(value);
  return new TypeError(
    `${OPENING}: ${holder} ${oddity}, which came back as ${now}. So keep only ` +
      `plain data in the values, or use a serialiser that keeps it. ${UNLESS_VERIFY}`,
  );
}

/** `before` and `now` are `null` if the option is not set. */
export function otherOption(
  name: string,
  before: unknown,
  now: unknown,
): Error {
  const unset = name === "history" ? "Infinity" : "unset";
  const [was, is] = [before, now].map((x) => x === null ? unset : show(x));
  return new TypeError(
    `${OPENING}: ${name} was ${was} when it was taken, and is now ${is}, ` +
      `so give the ${name} option as it was`,
  );
}

export function changedKind(
  name: string,
  place: number,
  kind: string,
  value: unknown,
): Error {
  const fault = `value ${place} of its ${name} list was of the kind ` +
    `${show(kind)}, and came back as ${show(value)}`;
  if (kind !== "symbol" && !kind.startsWith("[object ")) {
    return damaged(TypeError, fault);
  }
  return new TypeError(
    `${OPENING}: ${fault}. JSON keeps only plain objects and arrays, so give ` +
      "the rule such values, or use a serialiser that keeps this kind",
  );
}

export function endsPastSize(evaluated: number, size: number): Error {
  return new RangeError(
    `Cannot use ${size} as size: the snapshot has evaluated ${evaluated} ` +
      "values, so raise the size option, or take the snapshot at a lower end",
  );
}

export function needsRoom(count: number, limit: number): Error {
  return new RangeError(
    `${OPENING}: it needs room for ${count} values, ` +
      `and limit is ${limit}, so raise the limit option`,
  );
}

/** `action` is "take a snapshot of" or "resume". */
export function notForIterable(action: string): Error {
  return new TypeError(
    `Cannot ${action} an iterable: only a rule can go on from any index, ` +
      "so keep its values by slice(), and give them as the prefix option",
  );
}

export function notForAsyncRule(action: string): Error {
  return new TypeError(
    `Cannot ${action} an async rule: its values are promises, ` +
      "so await those, and keep what they give",
  );
}
