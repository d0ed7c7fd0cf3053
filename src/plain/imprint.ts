import { copyFrom } from "../block.ts";
import type { Block } from "../types.ts";
import {
  emptyOf,
  fieldOf,
  hasParts,
  isCode,
  type Parts,
  partsOf,
  putParts,
  stepTo,
} from "./parts.ts";

/** An imprint costs little even if the values share a large table. */
const MOST_PARTS = 1000;

interface Recorded extends Parts {
  /** The way to the object from its value. */
  readonly path: string;
  /** How many parts there was room for. */
  readonly room: number;
}

/** What the first parts of some values were, breadth first, when it was made. */
export class Imprint {
  readonly #records = new Map<object, Recorded>();

  constructor(values: readonly unknown[]) {
    const queue = values.filter(hasParts).slice(0, MOST_PARTS)
      .map((object) => ({ object, path: "" }));
    let room = MOST_PARTS;
    for (const { object, path } of queue) {
      if (room <= 0) break;
      if (this.#records.has(object)) continue;
      const parts = partsOf(object, room);
      const items = copyFrom(parts.items as Block<unknown>, 0);
      this.#records.set(object, { ...parts, items, path, room });
      room -= parts.size;
      for (let place = 0; place < items.length; place++) {
        const item = items[place];
        if (!hasParts(item)) continue;
        queue.push({ object: item, path: path + stepTo(parts, place) });
      }
    }
  }

  /** The path to a part that has changed. A field that was added is no change. */
  findChange(): string | undefined {
    for (const [object, record] of this.#records) {
      const step = changeIn(object, record);
      if (step !== undefined) return record.path + step;
    }
    return undefined;
  }

  /**
   * The imprinted `values` as they were, for a `Comparison`. Each object that was
   * recorded whole is copied as plain data, and the imprint lets go of it. The others
   * are given as they are, and `findChange` goes on watching what it has of them.
   */
  takeCopies(values: readonly unknown[]): unknown[] {
    const copies = new Map<unknown, object>();
    for (const [object, { shape, items, size, room }] of this.#records) {
      if (size > room) continue;
      copies.set(
        object,
        emptyOf(shape) ?? Reflect.get(globalThis, shape).from(items),
      );
    }
    // Code does not count in a comparison, and would not survive a serialiser.
    const copyOf = (part: unknown) =>
      isCode(part) ? {} : copies.get(part) ?? part;
    for (const [object, copy] of copies) {
      const { shape, items } = this.#records.get(object as object)!;
      if (!ArrayBuffer.isView(copy)) {
        putParts(copy, shape, Array.from(items, copyOf));
      }
      this.#records.delete(object as object);
    }
    return values.map(copyOf);
  }
}

function changeIn(object: object, record: Recorded): string | undefined {
  const { shape, items, size, room } = record;
  const now = shape === "Object" ? undefined : partsOf(object, room);
  if (now && (now.shape !== shape || now.size !== size)) return "";
  for (let place = now ? 0 : 1; place < items.length; place += now ? 1 : 2) {
    const item = now
      ? now.items[place]
      : fieldOf(object, `${items[place - 1]}`);
    if (!Object.is(item, items[place])) return stepTo(record, place);
  }
  return undefined;
}
