// Reads the lists of version 1 of the format. Users have stored it, so every release
// must open it.
//
// It has the fields of version 2 up to `prefixEnd`, and the lists `prefix`, `saved`
// and `newest`. The last of those has the whole newest stretch.
//
// A list is an array of groups, and a group is `[kind, values]`: values that follow
// each other in the list, and are all of one kind.
//
//   The kind                        Each value is written as
//   "number"                        itself, or the string "NaN", "Infinity",
//                                   "-Infinity" or "-0"
//   "bigint"                        its decimal digits, in a string
//   "undefined", "null"             null
//   "string", "boolean", "symbol"   itself
//   a tag, such as "[object Date]"  the object itself

import { parseBigInt, show, tagOf } from "../checks.ts";
import { isObject } from "../source/puller.ts";
import { ANY, type ElementType } from "../storage/element_type.ts";
import { save } from "../storage/slots.ts";
import type { Block } from "../types.ts";
import { changedKind, checkLength, damaged } from "./errors.ts";

type Group = [kind: string, values: unknown[]];

const ODD_NUMBERS: unknown[] = ["NaN", "Infinity", "-Infinity", "-0"];

/** What `readValue` gives for a value that is not of its kind. */
const WRONG = {};

function kindOf(value: unknown): string {
  if (value === null) return "null";
  return isObject(value) ? tagOf(value) : typeof value;
}

/** Reads the list called `name`, which must have `count` values that fit `type`. */
export function readGroups(
  groups: unknown,
  name: string,
  count: number,
  type: ElementType = ANY,
): Block<unknown> {
  checkGroups(groups, name, count);
  const list = new type.array(count);
  let place = 0;
  for (const [kind, values] of groups) {
    for (let i = 0; i < values.length; i++) {
      const value = readValue(kind, values[i]);
      if (value === WRONG) throw changedKind(name, place, kind, values[i]);
      if (type === ANY) list[place++] = value;
      else if (!save(type, list, place++, value)) {
        const fault = `${show(value)}, which does not fit ${type.array.name}`;
        throw damaged(RangeError, `its ${name} list has ${fault}`);
      }
    }
  }
  return list as unknown[];
}

function checkGroups(
  groups: unknown,
  name: string,
  count: number,
): asserts groups is Group[] {
  if (!Array.isArray(groups)) {
    throw damaged(TypeError, `its ${name} list is ${show(groups)}`);
  }
  let found = 0;
  for (const group of groups) {
    if (!isGroup(group)) {
      const fault = `${show(group)} in place of [kind, values]`;
      throw damaged(TypeError, `its ${name} list has ${fault}`);
    }
    // A sparse array can claim any length, and would have as much allocated.
    if (group[1].includes(undefined)) {
      throw damaged(
        TypeError,
        `values are missing: its ${name} list has a gap`,
      );
    }
    found += group[1].length;
  }
  checkLength(name, found, count);
}

function isGroup(group: unknown): group is Group {
  return Array.isArray(group) && typeof group[0] === "string" &&
    Array.isArray(group[1]);
}

function readValue(kind: string, written: unknown): unknown {
  switch (kind) {
    case "number":
      if (Number.isFinite(written)) return written;
      return ODD_NUMBERS.includes(written) ? Number(written) : WRONG;
    case "bigint":
      return parseBigInt(written) ?? WRONG;
    case "undefined":
      return written === null ? undefined : WRONG;
    default:
      return isOfKind(written, kind) ? written : WRONG;
  }
}

/**
 * A user's class may have a tag of its own. No serialiser keeps that, and it
 * hides the built-in kind, so such an object may come back as any other.
 */
function isOfKind(value: unknown, kind: string): boolean {
  const now = kindOf(value);
  return now === kind ||
    isObject(value) && kind.startsWith("[object ") &&
      !(isBuiltIn(kind) && isBuiltIn(now));
}

function isBuiltIn(tag: string): boolean {
  return Object.hasOwn(globalThis, tag.slice("[object ".length, -1));
}
