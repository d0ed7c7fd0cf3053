// Turns the options that a user gave into checked settings.

import { checkBlock, copyFrom, lengthOf } from "../block.ts";
import {
  checkCount,
  checkOptionNames,
  invalid,
  LAST_INDEX,
  show,
} from "../checks.ts";
import { endsPastSize, needsRoom } from "../snapshot/errors.ts";
import type { Resumed } from "../snapshot/format.ts";
import { checkBeginning } from "../snapshot/origin.ts";
import { readSnapshot } from "../snapshot/read.ts";
import { type ElementType, elementType } from "../storage/element_type.ts";
import type { Block, MemoOptions } from "../types.ts";

export interface Settings {
  readonly type: ElementType | undefined;
  readonly prefix: Block<unknown>;
  readonly capacity: number;
  readonly limit: number;
  /**
   * Unset if it is `Infinity`, which would make V8 compute every bound as a
   * float.
   */
  readonly history: number | undefined;
  /** The index at which the sequence began. */
  readonly oldest: number;
  /** The index of the first value of `prefix`. Only a resume puts it past `oldest`. */
  readonly start: number;
  /** The index at which a rule ends. Unset if it is `Infinity`, as `history` is. */
  readonly size: number | undefined;
  /** The length of a stretch. If it is set, so is `history`. */
  readonly checkpoint: number | undefined;
  /** How many stretches are kept beside the newest. */
  readonly stretches: number;
  /** The snapshot that gave `prefix`. With `checkpoint`, it has more values. */
  readonly resume: Resumed | undefined;
  readonly verify: boolean;
}

const CACHE_OPTIONS = ["type", "prefix", "capacity", "limit"];
const SYNC_OPTIONS = [...CACHE_OPTIONS, "history"];
/** An iterable may have `oldest: 0` and `resume: null`, which have no effect. */
export const ITERABLE_OPTIONS = [...CACHE_OPTIONS, "oldest", "resume"];
export const RULE_OPTIONS = [
  ...SYNC_OPTIONS,
  "oldest",
  "size",
  "checkpoint",
  "stretches",
  "resume",
  "verify",
];
export const ASYNC_OPTIONS = [...SYNC_OPTIONS, "signal"];

const DEFAULTS: Settings = {
  type: undefined,
  prefix: [],
  capacity: 0,
  limit: 100_000_000,
  history: undefined,
  oldest: 0,
  start: 0,
  size: undefined,
  checkpoint: undefined,
  stretches: 4,
  resume: undefined,
  verify: true,
};

/** With `isResumed`, it ignores `prefix` and `oldest`, which `resumed` then sets. */
export function readOptions(
  options: MemoOptions<unknown, unknown> | undefined,
  names = SYNC_OPTIONS,
  isResumed = false,
): Settings {
  if (options === undefined) return DEFAULTS;
  const useful = names === ITERABLE_OPTIONS ? CACHE_OPTIONS : names;
  checkOptionNames(options, names, useful);
  const { type, capacity = 0, limit = DEFAULTS.limit, history = Infinity } =
    options;
  // The check of the names misses a getter of a class, so a cursor must not read
  // the options that only a Memo has.
  const ofMemo = names.includes("resume") ? options : {};
  const { checkpoint, stretches, verify = true } = ofMemo;
  if (typeof verify !== "boolean") {
    throw new TypeError(
      `Cannot use ${show(verify)} as verify: expected true or false`,
    );
  }
  let { prefix = DEFAULTS.prefix } = options;
  let { oldest = 0, size } = ofMemo;
  if (isResumed) ({ prefix, oldest } = DEFAULTS);
  checkBlock(prefix, "prefix");
  oldest = oldest === 0 ? 0 : checkOldest(oldest, history);
  if (size !== undefined) size = checkSize(size, oldest);
  if (size !== undefined && size - oldest < lengthOf(prefix)) {
    prefix = copyFrom(prefix, 0, size - oldest);
  }
  checkPrefix(lengthOf(prefix), oldest, checkCount(limit, "limit"));
  return {
    type: type === undefined ? type : elementType(type),
    prefix,
    capacity: checkCount(capacity, "capacity"),
    limit,
    history: history === Infinity ? undefined : checkCount(history, "history"),
    oldest,
    start: oldest,
    size,
    checkpoint: checkpoint === undefined
      ? undefined
      : checkCheckpoint(checkpoint, history),
    stretches: stretches === undefined
      ? DEFAULTS.stretches
      : checkStretches(stretches, checkpoint),
    resume: undefined,
    verify,
  };
}

/** The settings of a rule that goes on from the snapshot in its `options`. */
export function resumed(
  settings: Settings,
  options: MemoOptions<unknown, unknown>,
): Settings {
  const { type, history, checkpoint, size = Infinity, limit, verify } =
    settings;
  const resume = readSnapshot(
    options.resume,
    { type, history, checkpoint },
    verify,
  );
  const { evaluated, oldest, prefixEnd, prefix } = resume;
  if (evaluated > size) throw endsPastSize(evaluated, size);
  if (verify) checkBeginning(options, size, resume);
  // With `checkpoint`, the stretches know how much room is needed.
  if (!checkpoint && prefix.length > limit) {
    throw needsRoom(prefix.length, limit);
  }
  const start = prefixEnd - prefix.length;
  return { ...settings, prefix, oldest, start, resume };
}

function checkCheckpoint(checkpoint: number, history: number): number {
  const opening = `Cannot use ${show(checkpoint)} as checkpoint`;
  if (history === Infinity) {
    throw new TypeError(
      `${opening}: it needs a finite history, ` +
        "so set that option to how far back the rule looks",
    );
  }
  return checkPositive(checkpoint, opening);
}

function checkStretches(count: number, checkpoint: number | undefined): number {
  const opening = `Cannot use ${show(count)} as stretches`;
  if (checkpoint !== undefined) return checkPositive(count, opening);
  throw new TypeError(
    `${opening}: only checkpoint cuts a sequence into stretches, ` +
      "so add that option",
  );
}

function checkPositive(count: number, opening: string): number {
  if (Number.isSafeInteger(count) && count > 0) return count;
  const expected = "expected a positive integer below 2^53";
  throw invalid(count, "number", `${opening}: ${expected}`);
}

function checkOldest(oldest: number, history: number): number {
  const opening = `Cannot use ${show(oldest)} as oldest`;
  if (history === Infinity && typeof oldest === "number") {
    throw new TypeError(
      `${opening}: only a recurrence with the history option can start past 0, ` +
        "so give memo a rule and history, or put all earlier values in prefix",
    );
  }
  if (!Number.isSafeInteger(oldest) || oldest < 0) {
    const expected = "expected a non-negative integer below 2^53";
    throw invalid(oldest, "number", `${opening}: ${expected}`);
  }
  return oldest;
}

function checkSize(size: number, oldest: number): number | undefined {
  if (checkCount(size, "size") === Infinity) return undefined;
  if (size >= oldest) return size + 0; // Adding 0 turns -0 into 0.
  throw new RangeError(
    `Cannot use ${size} as size: it counts from index 0, ` +
      `so it must be at least the oldest option, which is ${oldest}`,
  );
}

function checkPrefix(count: number, oldest: number, limit: number): void {
  if (count > limit) {
    throw new RangeError(
      `Cannot hold a prefix of ${count} values: ` +
        `limit is ${limit}, so raise the limit option`,
    );
  }
  if (count - 1 > LAST_INDEX - oldest) {
    throw new RangeError(
      `Cannot use ${oldest} as oldest: a prefix of ${count} values would pass ` +
        "the last index, which is 2^53 - 1",
    );
  }
}
