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

interface Record extends Parts {
  /** The way to the object from its value. */
  readonly path: string;
  /** How many parts there was room for. */
  readonly room: number;
}

/** What the first parts of some values were, breadth first, when it was made. */
export class Imprint {
  readonly #values: readonly unknown[];
  readonly #records = new Map<object, Record>();

  constructor(values: readonly unknown[]) {
    this.#values = values;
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
   * The values as they were, for a `Comparison`. Each object that was recorded whole
   * is copied as plain data, and the others are given as they are now. If one of
   * those is seen to have changed, the answer is `undefined`.
   */
  recall(): unknown[] | undefined {
    const copies = new Map<unknown, object>();
    for (const [object, record] of this.#records) {
      const { shape, items, size, room } = record;
      if (size > room) {
        if (changeIn(object, record) !== undefined) return undefined;
      } else copies.set(object, emptyOf(shape) ?? typedCopy(record, items));
    }
    // Code does not count in a comparison, and would not survive a serialiser.
    const copyOf = (part: unknown) =>
      isCode(part) ? {} : copies.get(part) ?? part;
    for (const [object, copy] of copies) {
      const { shape, items } = this.#records.get(object as object)!;
      if (ArrayBuffer.isView(copy)) continue;
      putParts(copy, shape, Array.from(items, copyOf));
    }
    return this.#values.map(copyOf);
  }
}

/** An empty typed array has a plain array as its items. */
function typedCopy({ shape }: Parts, items: ArrayLike<unknown>): object {
  return Reflect.get(globalThis, shape).from(items);
}

function changeIn(object: object, record: Record): string | undefined {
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
