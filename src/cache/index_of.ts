// A search of the cached values in order, for every `indexOf`.

import { checkBlock, lengthOf, typedName } from "../block.ts";
import { invalid, show } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import { type ElementType, Family } from "../storage/element_type.ts";
import { indexOfValue } from "../storage/index_of.ts";
import { Matcher } from "./index_of_several.ts";
import type { AnyCache } from "./interfaces.ts";
import { checkRange } from "./reads.ts";
import { passes, type Predicate, type Search } from "./search.ts";

export const INDEX_OF: Search = {
  takesEnd: true,

  prepare(cache, target, start, end, hold) {
    target = checked(cache, target);
    checkRange(cache, hold, start, end, "start at");
    return target;
  },

  look(cache, target, low, high, end, hold) {
    // Without `type`, the target may be a revoked Proxy, on which `instanceof`
    // throws.
    if (cache.store.type && target instanceof Matcher) {
      return target.look(low, high, end);
    }
    // The first block may have come since the search began.
    if (!cache.store.type) checkUntyped(cache, target);
    if (high < end) return find(cache, target, low, high, hold);
    const found = find(cache, target, low, end, hold);
    return found < end ? found : -1;
  },

  threshold: () => undefined,
  atEnd: () => -1,
};

/** The first index from `low` on that fits one value or a predicate, else `high`. */
function find(
  cache: AnyCache<unknown>,
  target: unknown,
  low: number,
  high: number,
  hold: Hold | undefined,
): number {
  if (typeof target === "function") {
    const predicate = target as Predicate<unknown>;
    while (low < high && !passes(cache, predicate, low, hold)) low++;
    return low;
  }
  const arrays = cache.arrays();
  if (arrays) return indexOfValue(arrays, target, low, high);
  while (low < high && cache.store.get(low) !== target) low++;
  return low;
}

/** The target as it is, or a `Matcher` if it stands for several values. */
function checked(cache: AnyCache<unknown>, target: unknown): unknown {
  if (typeof target === "function") return target;
  const { type } = cache.store;
  if (!type) checkUntyped(cache, target);
  else if (Array.isArray(target) || typedName(target)) {
    return new Matcher(cache, valuesOf(target, type));
  }
  checkValue(target, type, "give one, an array of them, or a predicate");
  return target;
}

/** Without `type`, an array or a string is one value, which no typed array has. */
function checkUntyped(cache: AnyCache<unknown>, target: unknown): void {
  const name = cache.typedSource?.();
  if (!name) return;
  const isText = typeof target === "string";
  if (!isText && !Array.isArray(target) && !typedName(target)) return;
  throw new TypeError(
    `Cannot search for ${show(target)}: it is taken for one value, and the ` +
      `source gives the elements of a ${name}. So add the option type: ${name}` +
      (isText ? ", and encode the text as such an array" : ""),
  );
}

/** A checked copy, so that a later change to the target has no effect. */
function valuesOf(target: unknown, type: ElementType): unknown[] {
  checkBlock(target, "a target");
  const values = [];
  for (let i = 0, length = lengthOf(target); i < length; i++) {
    const value = target[i];
    checkValue(value, type, "put only those in the target");
    values.push(value);
  }
  if (values.length > 0) return values;
  throw new RangeError(
    "Cannot search for an empty array: give at least one value",
  );
}

/** `advice` is for a value of the wrong type, unless there is something better. */
function checkValue(
  value: unknown,
  type: ElementType | undefined,
  advice: string,
): void {
  if (type && !isOfType(value, type)) throw notOfType(value, type, advice);
  if (Number.isNaN(value)) {
    throw new RangeError(
      "Cannot search for NaN: it equals nothing, so search with Number.isNaN",
    );
  }
}

function isOfType(value: unknown, { family }: ElementType): boolean {
  return family === Family.Big
    ? typeof value === "bigint"
    : typeof value === "number";
}

function notOfType(
  value: unknown,
  { array: { name }, family, bytes }: ElementType,
  advice: string,
): Error {
  const expected = family === Family.Big ? "bigint" : "number";
  const message = `Cannot search for ${show(value)}: ` +
    `${name} holds ${expected}s`;
  if (typeof value === "string") {
    const code = value.charCodeAt(0);
    // Outside ASCII, a character's code is not its byte in UTF-8.
    if (value.length === 1 && (code < 128 || bytes > 1)) {
      return new TypeError(`${message}, so give its code, ${code}`);
    }
    if (bytes === 1) {
      return new TypeError(`${message}, so encode the text with a TextEncoder`);
    }
    if (family !== Family.Float) {
      advice = "encode the text as an array of them";
    }
  }
  return invalid(value, expected, `${message}, so ${advice}`);
}
