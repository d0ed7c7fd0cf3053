// Turns the options that a user gave into checked settings.

import { checkBlock, lengthOf } from "./block.ts";
import { checkCount, checkOptionNames } from "./checks.ts";
import { type ElementType, elementType } from "./storage/element_type.ts";
import type { Block, Options } from "./types.ts";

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
}

export const KEEP_ALL_OPTIONS = ["type", "prefix", "capacity", "limit"];
const SYNC_OPTIONS = [...KEEP_ALL_OPTIONS, "history"];
export const ASYNC_OPTIONS = [...SYNC_OPTIONS, "signal"];

const DEFAULTS: Settings = {
  type: undefined,
  prefix: [],
  capacity: 0,
  limit: 100_000_000,
  history: undefined,
};

export function readOptions(
  options: Options<unknown, unknown> | undefined,
  names = SYNC_OPTIONS,
): Settings {
  if (options === undefined) return DEFAULTS;
  checkOptionNames(options, names);
  const {
    type,
    prefix = DEFAULTS.prefix,
    capacity = 0,
    limit = DEFAULTS.limit,
    history = Infinity,
  } = options;
  checkBlock(prefix, "prefix");
  checkCount(limit, "limit");
  if (lengthOf(prefix) > limit) {
    throw new RangeError(
      `Cannot hold a prefix of ${lengthOf(prefix)} values: ` +
        `limit is ${limit}, so raise the limit option`,
    );
  }
  return {
    type: type === undefined ? type : elementType(type),
    prefix,
    capacity: checkCount(capacity, "capacity"),
    limit,
    history: history === Infinity ? undefined : checkCount(history, "history"),
  };
}
