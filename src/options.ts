// Turns the options that a user gave into checked settings.

import { checkBlock, checkOptionNames, invalid, show } from "./checks.ts";
import { type ElementType, elementType } from "./storage/element_type.ts";
import type { Block, Options } from "./types.ts";

export interface Settings {
  readonly type: ElementType | undefined;
  readonly prefix: Block<unknown>;
  readonly capacity: number;
  readonly limit: number;
  readonly history: number;
}

export const MEMO_OPTIONS = ["type", "prefix", "capacity", "limit"];
const CURSOR_OPTIONS = [...MEMO_OPTIONS, "history"];

const DEFAULTS: Settings = {
  type: undefined,
  prefix: [],
  capacity: 0,
  limit: 100_000_000,
  history: Infinity,
};

export function readOptions(
  options: Options<unknown, unknown> | undefined,
  names = CURSOR_OPTIONS,
): Settings {
  if (options === undefined) return DEFAULTS;
  checkOptionNames(options, names);
  const { type, prefix = DEFAULTS.prefix } = options;
  checkBlock(prefix, "prefix");
  const limit = readCount(options, "limit");
  if (prefix.length > limit) {
    throw new RangeError(
      `Cannot hold a prefix of ${prefix.length} values: ` +
        `limit is ${limit}, so raise the limit option`,
    );
  }
  return {
    type: type === undefined ? type : elementType(type),
    prefix,
    capacity: readCount(options, "capacity"),
    limit,
    history: readCount(options, "history"),
  };
}

function readCount(
  options: Options<unknown, unknown>,
  name: "capacity" | "limit" | "history",
): number {
  const { [name]: count = DEFAULTS[name] } = options;
  if (count === Infinity || (Number.isInteger(count) && count >= 0)) {
    return count;
  }
  throw invalid(
    count,
    "number",
    `Cannot use ${show(count)} as ${name}: ` +
      "expected a non-negative integer or Infinity",
  );
}
