// Checks a snapshot, which comes from outside, and turns it back into values.

import { LAST_INDEX, show, tagOf } from "../checks.ts";
import { Reviver } from "../plain/revive.ts";
import type { Block } from "../types.ts";
import { checksumOf } from "./checksum.ts";
import {
  checkLength,
  damaged,
  lost,
  notSnapshot,
  otherKind,
  otherOption,
  unknownVersion,
} from "./errors.ts";
import {
  type Contents,
  countSaved,
  type Fields,
  isRolling,
  newestStart,
  optionsOf,
  prefixStart,
  type Resumed,
  roundUp,
  type Shape,
  VERSION,
  widthOf,
} from "./format.ts";
import { readGroups } from "./version_1.ts";

/** The fields that both versions have, but for the lists. */
type Head = Omit<Contents, ListName | "comparedFrom">;
type ListName = "prefix" | "saved" | "newest";

/** `shape` has the options of the recurrence that is to go on. */
export function readSnapshot(
  snapshot: unknown,
  shape: Shape,
  verify: boolean,
): Resumed {
  const fields = openSnapshot(snapshot);
  if (fields.states !== undefined) throw otherKind("simulation");
  const head = readHead(fields, shape);
  return fields.version === 1
    ? readVersion1(fields, head)
    : readVersion2(fields, head, verify);
}

/** Checks the version and the checksum first, since damage can look like any fault. */
export function openSnapshot(snapshot: unknown): Fields {
  if (tagOf(snapshot) !== "[object Object]") throw notSnapshot(snapshot);
  const fields = snapshot as Fields;
  const { version } = fields;
  if (version === undefined) throw notSnapshot(snapshot);
  if (version === 1) return fields;
  if (version !== VERSION) throw unknownVersion(version);
  if (fields.checksum === checksumOf(fields)) return fields;
  throw damaged(RangeError, "its contents do not match its checksum");
}

export function readHead(fields: Fields, shape: Shape): Head {
  checkOptions(fields, shape);
  const evaluated = readIndex(fields, "evaluated", 0, LAST_INDEX + 1);
  const highest = shape.history === undefined ? 0 : evaluated;
  const oldest = readIndex(fields, "oldest", 0, highest);
  const lowest = shape.checkpoint ? oldest : evaluated;
  const prefixEnd = readIndex(fields, "prefixEnd", lowest, evaluated);
  return { ...shape, evaluated, oldest, prefixEnd };
}

function readVersion1(fields: Fields, head: Head): Resumed {
  const { type, checkpoint, evaluated } = head;
  const counts = countsOf(head, Infinity);
  const read = (name: ListName) =>
    readGroups(fields[name], name, counts[name], type);
  return {
    ...head,
    // The rest of the newest stretch follows from objects that JSON may have changed.
    comparedFrom: checkpoint ? roundUp(evaluated, checkpoint) : 0,
    prefix: read("prefix"),
    saved: read("saved"),
    newest: read("newest"),
    beginning: undefined,
  };
}

function readVersion2(fields: Fields, head: Head, verify: boolean): Resumed {
  const { type, history, checkpoint, oldest } = head;
  const reviver = reviverFor(fields, verify);
  const counts = countsOf(head, checkpoint ? widthOf(history!, checkpoint) : 0);
  function read(name: ListName): Block<unknown> {
    const values = reviver.list(listIn(fields, name), type);
    checkLength(name, values.length, counts[name]);
    return values;
  }
  const last = reviver.list(listIn(fields, "beginning"), type);
  // The values before `last` must be in the prefix, unless they are not kept at all.
  const reach = isRolling(head) ? LAST_INDEX + 1 : head.prefixEnd;
  const [low, high] = [oldest + last.length, reach + last.length];
  return {
    ...head,
    comparedFrom: readIndex(fields, "comparedFrom", 0, Infinity),
    prefix: read("prefix"),
    saved: read("saved"),
    newest: read("newest"),
    beginning: fields.beginningEnd === null
      ? undefined
      : { end: readIndex(fields, "beginningEnd", low, high), last },
  };
}

export function reviverFor(fields: Fields, verify: boolean): Reviver {
  return new Reviver(listIn(fields, "objects"), listIn(fields, "others"), {
    damaged: (fault) => damaged(TypeError, fault),
    lost(oddity, field, value) {
      if (verify) throw lost(oddity, field, value);
    },
  });
}

export function listIn(fields: Fields, name: keyof Fields): unknown[] {
  const list = fields[name];
  if (Array.isArray(list)) return list;
  throw damaged(TypeError, `its ${name} list is ${show(list)}`);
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
  name: keyof Fields,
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

/** How many values each list must have. `newest` has `mostNewest` at most. */
function countsOf(
  { history, checkpoint, oldest, prefixEnd, evaluated }: Head,
  mostNewest: number,
): Record<ListName, number> {
  if (!checkpoint) {
    const prefix = evaluated - prefixStart(evaluated, oldest, history);
    return { prefix, saved: 0, newest: 0 };
  }
  const start = newestStart(evaluated, prefixEnd, checkpoint);
  const width = widthOf(history!, checkpoint);
  return {
    prefix: prefixEnd - oldest,
    saved: countSaved(prefixEnd, start, checkpoint, width),
    newest: Math.min(evaluated - start, mostNewest),
  };
}
