// Which objects are plain data: those that `partsOf` describes with nothing lost.

import { lengthOf } from "../block.ts";
import { tagOf } from "../checks.ts";
import { isIndex, isPrototypeOf, ownClassOf, shapeOf } from "./parts.ts";

/**
 * To look for a field on a typed array makes a list of all its elements, so a longer
 * one is taken to have none.
 */
const LONGEST_TO_SEARCH = 1_000_000;

/** What keeps an object from being plain data, in words, or "" if nothing does. */
export function oddityOf(object: object, shape = shapeOf(object)): string {
  const name = shape === "Sparse" ? "Array" : shape;
  const prototype = Object.getPrototypeOf(object);
  const isBuiltIn = prototype
    ? isPrototypeOf(name, prototype)
    : name === "Object";
  if (!isBuiltIn) {
    const Class = prototype && ownClassOf(prototype);
    return Class
      ? `an instance of ${Class.name || "a class"}`
      : "an object with a prototype of its own";
  }
  if (shape === "Object" && tagOf(object) !== "[object Object]") {
    return `an ${tagOf(object).slice(1, -1)}`;
  }
  if (Object.getOwnPropertySymbols(object).some(isEnumerable, object)) {
    return "an object with a symbol as a key";
  }
  return hasExtraFields(object, shape)
    ? `a built-in ${name} with extra fields`
    : "";
}

const isEnumerable = Object.prototype.propertyIsEnumerable;

function hasExtraFields(object: object, shape: string): boolean {
  if (shape === "Object") return false;
  const array = object as unknown[];
  if (shape === "Sparse") {
    return !Object.keys(array).every((key) => isIndex(key, array));
  }
  const length = shape.endsWith("Array") ? lengthOf(array) : 0;
  if (shape !== "Array" && length > LONGEST_TO_SEARCH) return false;
  // `Object.keys` would make a string for each index.
  return Object.values(object).length > length;
}
