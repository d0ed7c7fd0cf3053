// Generated plain data, with sharing and cycles.

import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import fc from "fast-check";
import { assertSame } from "../helpers.ts";

export const PRIMITIVE = fc.oneof(
  fc.constantFrom(
    NaN,
    -0,
    0,
    Infinity,
    -Infinity,
    undefined,
    null,
    true,
    false,
  ),
  fc.constantFrom("", "~", "~~", "~@0", "~NaN", "~x1", "\ud800", "Object"),
  fc.double(),
  fc.bigInt(),
  fc.string({ unit: "binary" }),
);

const TYPED = [
  ...[Uint8Array, Uint8ClampedArray, Uint16Array, Uint32Array, Int8Array],
  ...[Int16Array, Int32Array, Float32Array, Float64Array],
  ...[BigInt64Array, BigUint64Array],
];

const KEY = fc.constantFrom(
  ..."a b 0 7 ~ ~@0 __proto__ constructor length toJSON".split(" "),
  "",
);

/** A primitive, or the place of a node. */
const PART = fc.oneof(
  fc.record({ value: PRIMITIVE }),
  fc.record({ to: fc.nat() }),
);

const NODE = fc.record({
  kind: fc.constantFrom(..."object array sparse map set date typed".split(" ")),
  parts: fc.array(fc.tuple(KEY, PART, PART), { maxLength: 4 }),
  type: fc.constantFrom(...TYPED),
  bytes: fc.uint8Array({ minLength: 32, maxLength: 32 }),
  time: fc.oneof(fc.integer(), fc.constant(NaN)),
});

function emptyFor({ kind, type, bytes, time, parts }) {
  if (kind === "date") return new Date(time);
  if (kind === "typed") {
    return new type(bytes.slice().buffer, 8, parts.length % 4);
  }
  return new {
    object: Object,
    map: Map,
    set: Set,
    array: Array,
    sparse: Array,
  }[
    kind
  ]();
}

/** A list of values. Each call of the function makes the same ones anew. */
export const GRAPH = fc.tuple(
  fc.array(NODE, { minLength: 1, maxLength: 8 }),
  fc.array(PART, { minLength: 1, maxLength: 5 }),
).map(([nodes, roots]) => () => {
  const objects = nodes.map(emptyFor);
  const get = ({ to, value }) =>
    to === undefined ? value : objects[to % objects.length];
  for (const [i, { kind, parts }] of nodes.entries()) {
    const object = objects[i];
    for (const [key, first, second] of parts) {
      const value = get(first);
      if (kind === "array") object.push(value);
      if (kind === "sparse") object[object.length + key.length] = value;
      if (kind === "map") object.set(value, get(second));
      if (kind === "set") object.add(value);
      if (kind !== "object") continue;
      const field = { enumerable: true, writable: true, configurable: true };
      Object.defineProperty(object, key, { ...field, value });
    }
    if (kind === "sparse") object.length += i % 2;
  }
  return roots.map(get);
});

function contentOf(object) {
  if (object instanceof Map) return [...object].flat();
  if (object instanceof Set || ArrayBuffer.isView(object)) return [...object];
  if (object instanceof Date) return [+object];
  return [
    Array.isArray(object) && object.length,
    ...Object.entries(object).flat(),
  ];
}

/** Checks that two values have the same content, order, classes and sharing. */
export function assertSameGraph(actual, expected) {
  const twins = new Map([[actual, expected]]);
  for (const [a, b] of twins) {
    assertStrictEquals(Object.getPrototypeOf(a), Object.getPrototypeOf(b));
    const [mine, theirs] = [a, b].map(contentOf);
    assertEquals(mine.length, theirs.length);
    for (const [i, part] of mine.entries()) {
      if (Object(part) !== part) assertSame([part], [theirs[i]]);
      else if (!twins.has(part)) twins.set(part, theirs[i]);
      else {assert(
          twins.get(part) === theirs[i],
          "An object is shared by mistake",
        );}
    }
  }
  assertEquals(new Set(twins.values()).size, twins.size, "Sharing was lost");
}

/** Every object that `values` lead to. */
export function objectsIn(values) {
  const objects = new Set([values]);
  for (const object of objects) {
    for (const part of contentOf(object)) {
      if (Object(part) === part) objects.add(part);
    }
  }
  return [...objects];
}

/** Changes what `object` already has. Returns false if it has nothing. */
export function spoil(object, place) {
  const keys = Object.keys(object);
  const key = keys[place % keys.length];
  if (object instanceof Date) object.setTime(+object + 1 || 1);
  else if (object instanceof Set) object.add("spoiled");
  else if (object instanceof Map) {
    object.set([...object.keys()][place % object.size], "spoiled");
  } else if (key === undefined) return false;
  else if (!ArrayBuffer.isView(object)) object[key] = "spoiled";
  else object[key] = object[key].constructor(+(object[key] != 1));
  return true;
}

/** A list that is linked from its last node to its first. */
export function chainOf(length, first = null) {
  let node = first;
  for (let i = 0; i < length; i++) node = { before: node };
  return node;
}
