// Takes plain data apart into a plan and a flat list of values.

import { isDetached } from "../block.ts";
import type { Block } from "../types.ts";
import { BigMap } from "./big_map.ts";
import { oddityOf } from "./is_plain.ts";
import {
  type Found,
  hasParts,
  isCode,
  type Parts,
  partsOf,
  pathTo,
} from "./parts.ts";
import { type Entry, isFlat, LIST, type Plan, VALUE } from "./plan.ts";

/** A copy of a shorter list would take several times the memory of its elements. */
const SHORTEST_LIST = 17;

export interface Packed {
  readonly plan: Plan;
  readonly values: unknown[];
  /** How many primitives the data has, or how many objects, if those are more. */
  readonly count: number;
}

/** Gives the error for the part at `path`, which `oddity` describes in words. */
export type Refusal = (path: string, oddity: string) => Error;

interface Met extends Found {
  readonly object: object;
}

type Holder = NonNullable<Found["holder"]> & { found: Met };

/** It throws for anything but plain data, and for typed arrays that overlap. */
export function pack(data: object, refuse: Refusal): Packed {
  const plan: Entry[] = [];
  const values: unknown[] = [];
  const queue: Met[] = [{ object: data }];
  const places = new BigMap<object, number>();
  places.set(data, 0);
  let inLists = 0;

  function slotFor(holder: Holder): Entry["slots"][number] {
    const { parts: { shape, items }, place } = holder;
    const item = items[place];
    if (shape === "Object" && place % 2 === 0) return item as string;
    if (isCode(item)) throw refuse(pathTo({ holder }), describeCode(holder));
    if (!hasParts(item)) {
      values.push(item);
      return VALUE;
    }
    if (places.get(item) === undefined) {
      places.set(item, queue.push({ object: item, holder }) - 1);
    }
    return places.get(item)!;
  }

  for (const found of queue) {
    const { object } = found;
    const parts = partsOf(object);
    const oddity = oddityOf(object, parts.shape);
    if (oddity) throw refuse(pathTo(found), oddity);
    if (isLongList(object, parts)) {
      plan.push({ shape: LIST, slots: [VALUE] });
      values.push((object as unknown[]).slice());
      inLists += parts.size - 1;
      continue;
    }
    const slots = [];
    for (let place = 0; place < parts.items.length; place++) {
      slots.push(slotFor({ found, parts, place }));
    }
    const shape = Object.getPrototypeOf(object) ? parts.shape : "Dictionary";
    plan.push({ shape, slots });
  }
  checkBuffers(
    queue.filter(({ object }) => ArrayBuffer.isView(object)),
    refuse,
  );
  const count = Math.max(values.length + inLists, plan.length);
  return { plan, values, count };
}

/** For a getter, `partsOf` gives its function. */
function describeCode(
  { found, parts: { shape, items }, place }: Holder,
): string {
  const field = shape === "Object" &&
    Object.getOwnPropertyDescriptor(found.object, items[place - 1] as string);
  return field && field.get ? "a getter" : `a ${typeof items[place]}`;
}

function isLongList(object: object, { shape, size }: Parts): boolean {
  if (size < SHORTEST_LIST) return false;
  return ArrayBuffer.isView(object) || shape === "Array" &&
      !(object as unknown[]).some((item) => hasParts(item) || isCode(item));
}

/** Each copy has a buffer of its own, so a write to one would miss the other. */
function checkBuffers(arrays: Met[], refuse: Refusal): void {
  const viewOf = ({ object }: Met) => object as ArrayBufferView;
  const lastIn = new BigMap<object, { end: number }>();
  arrays.sort((a, b) => viewOf(a).byteOffset - viewOf(b).byteOffset);
  for (const found of arrays) {
    if (isDetached(found.object as Block<unknown>)) {
      throw refuse(pathTo(found), "a typed array whose buffer was transferred");
    }
    const { buffer, byteOffset, byteLength } = viewOf(found);
    if (!byteLength) continue;
    let last = lastIn.get(buffer);
    if (!last) lastIn.set(buffer, last = { end: 0 });
    if (byteOffset < last.end) {
      throw refuse(pathTo(found), "a typed array that overlaps another");
    }
    last.end = byteOffset + byteLength;
  }
}

/** A quicker `pack`, if `plan` is flat and the data still has that plan. */
export function repack(data: object, plan: Plan): Packed | undefined {
  if (!isFlat(plan) || Object.getPrototypeOf(data) !== Object.prototype) return;
  const { slots } = plan[0]!;
  const names = Reflect.ownKeys(data);
  if (2 * names.length !== slots.length) return;
  const values = [];
  for (let i = 0; i < names.length; i++) {
    const field = Object.getOwnPropertyDescriptor(data, names[i]!)!;
    const { value } = field;
    if (names[i] !== slots[2 * i] || !field.enumerable || field.get) return;
    if (hasParts(value) || isCode(value)) return;
    values.push(value);
  }
  return { plan, values, count: values.length || 1 };
}
