// Checks a snapshot, which comes from outside, and turns it back into values.

import { LAST_INDEX, show, tagOf } from "../checks.ts";
import type { Block } from "../types.ts";
import { damaged, notSnapshot, otherOption, unknownVersion } from "./errors.ts";
import {
  type Contents,
  countSaved,
  newestStart,
  optionsOf,
  prefixStart,
  type Shape,
  VERSION,
  type Version1,
  widthOf,
} from "./format.ts";
import { readList } from "./runs.ts";

type Fields = Partial<Record<keyof Version1, unknown>>;

/** `shape` has the options of the Memo that is to go on. */
export function readSnapshot(
  snapshot: unknown,
  shape: Shape,
): Contents<Block<unknown>> {
  if (tagOf(snapshot) !== "[object Object]") throw notSnapshot(snapshot);
  const fields = snapshot as Fields;
  if (fields.version === undefined) throw notSnapshot(snapshot);
  if (fields.version !== VERSION) throw unknownVersion(fields.version);
  checkOptions(fields, shape);

  const { type, history, checkpoint } = shape;
  const evaluated = readIndex(fields, "evaluated", 0, LAST_INDEX + 1);
  const highest = history === undefined ? 0 : evaluated;
  const oldest = readIndex(fields, "oldest", 0, highest);
  const lowest = checkpoint ? oldest : evaluated;
  const prefixEnd = readIndex(fields, "prefixEnd", lowest, evaluated);

  const counts = countsOf(shape, oldest, prefixEnd, evaluated);
  const read = (name: keyof typeof counts): Block<unknown> =>
    readList(fields[name], name, counts[name], type);
  return {
    ...shape,
    evaluated,
    oldest,
    prefixEnd,
    prefix: read("prefix"),
    saved: read("saved"),
    newest: read("newest"),
  };
}

function checkOptions(fields: Fields, shape: Shape): void {
  const options = optionsOf(shape);
  for (const name of ["type", "history", "checkpoint"] as const) {
    const before = fields[name];
    if (before === options[name]) continue;
    const expected = name === "type" ? "string" : "number";
    const actual = typeof before;
    throw before === null || actual === expected
      ? otherOption(name, before, options[name])
      : damaged(TypeError, `its ${name} is ${show(before)}`);
  }
}

function readIndex(
  fields: Fields,
  name: keyof Version1,
  low: number,
  high: number,
): number {
  const index = fields[name];
  const isNumber = typeof index === "number";
  if (isNumber && Number.isInteger(index) && index >= low && index <= high) {
    return index + 0; // Adding 0 turns -0 into 0.
  }
  throw damaged(
    isNumber ? RangeError : TypeError,
    `its ${name} is ${show(index)}, and should be ` +
      (low === high ? low : `an integer from ${low} to ${high}`),
  );
}

/** How many values each list must have. */
function countsOf(
  { history, checkpoint }: Shape,
  oldest: number,
  prefixEnd: number,
  evaluated: number,
): Record<"prefix" | "saved" | "newest", number> {
  if (!checkpoint) {
    const prefix = evaluated - prefixStart(evaluated, oldest, history);
    return { prefix, saved: 0, newest: 0 };
  }
  const start = newestStart(evaluated, prefixEnd, checkpoint);
  const width = widthOf(history!, checkpoint);
  return {
    prefix: prefixEnd - oldest,
    saved: countSaved(prefixEnd, start, checkpoint, width),
    newest: evaluated - start,
  };
}
