// Turns what spell.ts wrote back into values. It comes from outside, so it may be
// anything that JSON can hold.

import { parseBigInt, show } from "../checks.ts";
import { type ElementType, elementType } from "../storage/element_type.ts";
import type { Block } from "../types.ts";
import { fromBase64 } from "./base64.ts";
import { oddityOf } from "./is_plain.ts";
import { emptyOf, hasParts, putParts } from "./parts.ts";
import { ORIGINALS } from "./spell.ts";

const WORDS = new Map<string, unknown>([
  ["~NaN", NaN],
  ["~Infinity", Infinity],
  ["~-Infinity", -Infinity],
  ["~-0", -0],
  ["~undefined", undefined],
]);

/** What to do about input that is wrong. */
export interface Faults {
  /** The error for something that a Speller does not write. */
  damaged(fault: string): Error;
  /** Called if `value` came back in place of what `oddity` describes. It may throw. */
  lost(oddity: string, field: string, value: unknown): void;
}

export class Reviver {
  readonly #objects: unknown[];
  readonly #faults: Faults;

  constructor(table: unknown[], others: unknown[], faults: Faults) {
    this.#faults = faults;
    const originals = ORIGINALS.get(table);
    // All are made before any is filled, because an entry may refer to any other.
    this.#objects = originals ??
      table.map((entry) => this.#make(entry, others));
    if (originals) return;
    table.forEach((entry, place) => this.#fill(place, entry as unknown[]));
  }

  list(cells: unknown[], type: ElementType | undefined): Block<unknown> {
    return type ? this.#typed(cells, type) : cells.map((x) => this.#value(x));
  }

  #value(cell: unknown): unknown {
    if (typeof cell === "string" && cell.startsWith("~")) {
      const rest = cell.slice(2);
      if (cell[1] === "~") return cell.slice(1);
      if (cell[1] === "@" && `${+rest}` === rest && (+rest) in this.#objects) {
        return this.#objects[+rest];
      }
      const bigint = cell[1] === "x" ? fromHex(rest) : undefined;
      if (bigint !== undefined) return bigint;
      if (WORDS.has(cell)) return WORDS.get(cell);
    } else if (!hasParts(cell)) return cell;
    throw this.#faults.damaged(`it has ${show(cell)} in place of a value`);
  }

  #typed(pieces: unknown[], type: ElementType): Block<unknown> {
    const array = fromBase64(pieces, type);
    if (array) return array as unknown[];
    throw this.#faults.damaged(`it has bytes that make no ${type.array.name}`);
  }

  #make(entry: unknown, others: unknown[]): unknown {
    if (!Array.isArray(entry)) {
      throw this.#faults.damaged(`it has ${show(entry)} in place of an object`);
    }
    const [kind] = entry;
    if (kind === "Other") return this.#other(entry, others);
    const empty = emptyOf(kind);
    if (empty) return empty;
    const Class = `${kind}`.endsWith("Array") && Reflect.get(globalThis, kind);
    if (Class?.BYTES_PER_ELEMENT) {
      return this.#typed(entry.slice(1), elementType(Class));
    }
    throw this.#faults.damaged(`this runtime knows no class ${show(kind)}`);
  }

  #other([, place, oddity, field]: unknown[], others: unknown[]): unknown {
    const value = typeof place === "number" ? others[place] : undefined;
    const isIntact = hasParts(value)
      ? !oddity || oddityOf(value) !== ""
      : oddity === `a ${typeof value}`;
    if (!isIntact) {
      this.#faults.lost(`${oddity || "an object"}`, `${field}`, value);
    }
    return value;
  }

  #fill(place: number, entry: unknown[]): void {
    const [kind] = entry as [string];
    const object = this.#objects[place] as object;
    if (kind === "Other" || ArrayBuffer.isView(object)) return;
    const shape = kind === "Dictionary" ? "Object" : kind;
    const items = entry.slice(1).map((cell) => this.#value(cell));
    if (fits(shape, items)) return putParts(object, shape, items);
    throw this.#faults.damaged(
      `the parts of its object ${place} make no ${kind}`,
    );
  }
}

function fromHex(digits: string): bigint | undefined {
  const isNegative = digits.startsWith("-");
  const size = parseBigInt(`0x${digits.slice(+isNegative)}`);
  return size && isNegative ? -size : size;
}

function fits(shape: string, items: unknown[]): boolean {
  const isEven = items.length % 2 === 0;
  const [first] = items;
  switch (shape) {
    case "Object":
      return isEven && items.every((x, i) => i % 2 || typeof x === "string");
    case "Sparse":
      return !isEven && isBelow(first, 2 ** 32) &&
        items.every((x, i) => i % 2 === 0 || isBelow(x, first as number));
    case "Date":
      return items.length === 1 && typeof first === "number";
  }
  return isEven || shape !== "Map";
}

function isBelow(index: unknown, end: number): boolean {
  return Number.isInteger(index) && (index as number) >= 0 &&
    (index as number) < end;
}
