// Spells values as cells and a table of objects, which JSON carries exactly.
// snapshot/format.ts describes both, and revive.ts reads them.

import { toBase64 } from "./base64.ts";
import { BigMap } from "./big_map.ts";
import { oddityOf } from "./is_plain.ts";
import { fieldOf, hasParts, partsOf, shapeOf } from "./parts.ts";

export type Cell = number | string | boolean | null;
export type Entry = [kind: string, ...cells: Cell[]];

/** The objects that each table was made from, by their places in it. */
export const ORIGINALS: WeakMap<object, unknown[]> = new WeakMap();

/** Spells several lists, which may share objects, with one table. */
export class Speller {
  readonly objects: Entry[] = [];
  readonly others: unknown[] = [];
  readonly #originals: unknown[] = [];
  /** For each original, the name of the nearest field that leads to it, or "". */
  readonly #fields: string[] = [];
  /** The originals that a getter gave. */
  readonly #gotten = new Set<unknown>();
  /** The cell that stands for each original. */
  readonly #references = new BigMap<unknown, string>();

  constructor() {
    ORIGINALS.set(this.objects, this.#originals);
  }

  list(values: ArrayLike<unknown>): Cell[] {
    if (ArrayBuffer.isView(values)) return toBase64(values);
    const cells = new Array<Cell>(values.length);
    for (let i = 0; i < cells.length; i++) cells[i] = this.#cell(values[i], "");
    // An entry adds the objects that it refers to, so this needs no recursion.
    for (let place; (place = this.objects.length) < this.#originals.length;) {
      const entry = this.#entry(this.#originals[place], this.#fields[place]!);
      // An array that has grown by `push` keeps spare room, and a copy does not.
      this.objects.push(entry.slice() as Entry);
    }
    return cells;
  }

  #cell(value: unknown, field: string): Cell {
    switch (typeof value) {
      case "number":
        if (Object.is(value, -0)) return "~-0";
        return Number.isFinite(value) ? value : `~${value}`;
      case "string":
        return value.startsWith("~") ? `~${value}` : value;
      case "boolean":
        return value;
      case "undefined":
        return "~undefined";
      case "bigint":
        // Decimal digits would take more than linear time.
        return `~x${value.toString(16)}`;
    }
    if (value === null) return null;
    let reference = this.#references.get(value);
    if (reference === undefined) {
      reference = `~@${this.#originals.push(value) - 1}`;
      this.#fields.push(field);
      this.#references.set(value, reference);
    }
    return reference;
  }

  #entry(value: unknown, field: string): Entry {
    if (!hasParts(value)) return this.#other(value, `a ${typeof value}`, field);
    const shape = shapeOf(value);
    const oddity = oddityOf(value, shape);
    if (oddity || this.#gotten.has(value)) {
      return this.#other(value, oddity, field);
    }
    if (shape === "Object") return this.#fieldsOf(value);
    if (ArrayBuffer.isView(value)) return [shape, ...toBase64(value)];
    const { items } = partsOf(value);
    const entry: Entry = [shape];
    for (let i = 0; i < items.length; i++) {
      entry.push(this.#cell(items[i], field));
    }
    return entry;
  }

  /**
   * A getter is called, as a serialiser would. But an object that only a getter
   * gives is left to the serialiser, because its getters may make more without end.
   */
  #fieldsOf(object: object): Entry {
    const entry: Entry = [
      Object.getPrototypeOf(object) ? "Object" : "Dictionary",
    ];
    for (const name of Object.keys(object)) {
      const value: unknown = Reflect.get(object, name);
      if (
        hasParts(value) && fieldOf(object, name) !== value &&
        this.#references.get(value) === undefined
      ) this.#gotten.add(value);
      entry.push(this.#cell(name, name), this.#cell(value, name));
    }
    return entry;
  }

  #other(value: unknown, oddity: string, field: string): Entry {
    return ["Other", this.others.push(value) - 1, oddity, field];
  }
}
