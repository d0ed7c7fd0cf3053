// Takes one object apart, and puts one together. Every walk over a value is built
// on these functions, and none of them looks inside a part.

import { lengthOf, typedName, view } from "../block.ts";
import { show, tagOf } from "../checks.ts";
import type { Block } from "../types.ts";

/**
 * The content of an object. Its shape says what the items are:
 *
 *   "Array", "Set", a typed array's class   the elements
 *   "Sparse", an array with holes           its length, then index, element, …
 *   "Map"                                   key, value, key, value, …
 *   "Date"                                  its time
 *   "Object", for any other object          name, value, name, value, …
 */
export interface Parts {
  readonly shape: string;
  readonly items: ArrayLike<unknown>;
  /** The number of elements, entries or fields, even if some were left out. */
  readonly size: number;
}

/** Unlike `isObject`, this is false for a function, which no walk looks into. */
export function hasParts(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function isCode(value: unknown): boolean {
  return typeof value === "function" || typeof value === "symbol";
}

export function ownClassOf(prototype: object): { name: string } | undefined {
  const Class = Object.hasOwn(prototype, "constructor") &&
    prototype.constructor;
  return typeof Class === "function" ? Class : undefined;
}

/** Another realm has its own copy of a built-in class, with the same source text. */
export function isPrototypeOf(name: string, prototype: object): boolean {
  const BuiltIn = Reflect.get(globalThis, name);
  if (prototype === BuiltIn.prototype) return true;
  const Class = ownClassOf(prototype);
  const { toString } = Function.prototype;
  return Class?.name === name &&
    toString.call(Class) === toString.call(BuiltIn);
}

/** Which of Map, Set and Date an object is. A user's class may have such a tag too. */
function collectionOf(object: object): string | undefined {
  if (object instanceof Map) return "Map";
  if (object instanceof Set) return "Set";
  if (object instanceof Date) return "Date";
  const name = FOREIGN.get(tagOf(object));
  const prototype = name && Object.getPrototypeOf(object);
  return prototype && isPrototypeOf(name!, prototype) ? name : undefined;
}

const FOREIGN = new Map(
  ["Map", "Set", "Date"].map((name) => [`[object ${name}]`, name]),
);

/** It looks for a hole only among the first `most` elements of an array. */
export function shapeOf(object: object, most = Infinity): string {
  if (!Array.isArray(object)) {
    return typedName(object) ?? collectionOf(object) ?? "Object";
  }
  for (let i = Math.min(object.length, most); i--;) {
    if (!(i in object)) return "Sparse";
  }
  return "Array";
}

/**
 * The first `most` elements, entries or fields of an object. The items of an array
 * or a typed array may be no copy.
 */
export function partsOf(object: object, most = Infinity): Parts {
  const shape = shapeOf(object, most);
  const items: unknown[] = [];
  switch (shape) {
    case "Object": {
      const { names, size } = namesOf(object, most);
      for (const name of names) items.push(name, fieldOf(object, name));
      return { shape, items, size };
    }
    case "Sparse": {
      const array = object as unknown[];
      const indexes = Object.keys(array).filter((key) => isIndex(key, array));
      items.push(array.length);
      for (const key of indexes.slice(0, most)) items.push(+key, array[+key]);
      return { shape, items, size: indexes.length };
    }
    case "Map":
      for (const [key, value] of object as Map<unknown, unknown>) {
        if (items.push(key, value) >= 2 * most) break;
      }
      return { shape, items, size: (object as Map<unknown, unknown>).size };
    case "Set":
      for (const value of object as Set<unknown>) {
        if (items.push(value) >= most) break;
      }
      return { shape, items, size: (object as Set<unknown>).size };
    case "Date":
      return { shape, items: [(object as Date).getTime()], size: 1 };
  }
  const block = object as Block<unknown>;
  const size = lengthOf(block);
  if (size <= most) return { shape, items: size ? block : items, size };
  if (shape !== "Array") return { shape, items: view(block, 0, most), size };
  while (items.length < most) items.push(block[items.length]);
  return { shape, items, size };
}

interface Names {
  readonly names: string[];
  readonly size: number;
}

/** To list some fields of an object lists them all, so a large one is asked once. */
const FIRST_NAMES = new WeakMap<object, Names>();

function namesOf(object: object, most: number): Names {
  const known = most < Infinity ? FIRST_NAMES.get(object) : undefined;
  if (known && known.names.length >= most) {
    return { names: known.names.slice(0, most), size: known.size };
  }
  const all = Object.keys(object);
  if (all.length <= most) return { names: all, size: all.length };
  const first = { names: all.slice(0, most), size: all.length };
  FIRST_NAMES.set(object, first);
  return first;
}

/**
 * An own field. For a getter it gives the function, and does not call it, because
 * a getter may read the Memo, or make new objects without end.
 */
export function fieldOf(object: object, name: string): unknown {
  const field = Object.getOwnPropertyDescriptor(object, name);
  return field?.get ?? field?.value;
}

export function isIndex(key: string, array: unknown[]): boolean {
  return `${+key >>> 0}` === key && +key < array.length;
}

/** What a path has for item `place`, such as ".x" or "[3]". */
export function stepTo({ shape, items }: Parts, place: number): string {
  const before = items[place - 1];
  switch (shape) {
    case "Object":
      return `.${before}`;
    case "Sparse":
      return place > 0 && place % 2 === 0 ? `[${before}]` : ".keys()";
    case "Map":
      return place % 2 ? `.get(${show(before)})` : ".keys()";
    case "Set":
      return ".values()";
    case "Date":
      return ".getTime()";
  }
  return `[${place}]`;
}

/** A part that a walk has met, and the object that it was in, unless it is the whole. */
export interface Found {
  readonly holder?: { found: Found; parts: Parts; place: number };
}

/** The most steps that a path shows, counted from its end. */
const LONGEST_PATH = 8;

export function pathTo({ holder }: Found): string {
  let path = "";
  for (let steps = 0; holder; holder = holder.found.holder) {
    if (++steps > LONGEST_PATH) return `…${path}`;
    path = stepTo(holder.parts, holder.place) + path;
  }
  return path;
}

/**
 * An empty object for `putParts`, unless the shape is that of a typed array. A
 * "Dictionary" is an object with no prototype.
 */
export function emptyOf(shape: string): object | undefined {
  if (shape === "Object") return {};
  if (shape === "Dictionary") return Object.create(null);
  if (shape === "Array" || shape === "Sparse") return [];
  if (shape === "Map") return new Map();
  if (shape === "Set") return new Set();
  return shape === "Date" ? new Date(NaN) : undefined;
}

export function putParts(
  object: object,
  shape: string,
  items: unknown[],
): void {
  if (shape === "Array") {
    for (const item of items) (object as unknown[]).push(item);
  } else if (shape === "Set") {
    for (const item of items) (object as Set<unknown>).add(item);
  } else if (shape === "Date") (object as Date).setTime(items[0] as number);
  else if (shape === "Map") {
    for (let i = 0; i < items.length; i += 2) {
      (object as Map<unknown, unknown>).set(items[i], items[i + 1]);
    }
  } else {
    if (shape === "Sparse") lengthen(object as unknown[], items[0] as number);
    for (let i = items.length % 2; i < items.length; i += 2) {
      putField(object, items[i] as string, items[i + 1]);
    }
  }
}

/** To assign `length` would make V8 allocate room for every hole. */
function lengthen(array: unknown[], length: number): void {
  array[length - 1] = undefined;
  delete array[length - 1];
}

export function putField(object: object, name: string, value: unknown): void {
  // To assign an inherited name, such as `__proto__`, could call a setter.
  if (!(name in object)) (object as Record<string, unknown>)[name] = value;
  else {
    const field = {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    };
    Object.defineProperty(object, name, field);
  }
}
