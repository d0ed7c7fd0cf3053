import { show } from "../checks.ts";
import { BigMap } from "./big_map.ts";
import {
  fieldOf,
  type Found,
  hasParts,
  isCode,
  type Parts,
  partsOf,
  pathTo,
} from "./parts.ts";

/** Where two values differ, and what each has there, as an error shows them. */
export interface Difference {
  /** Such as ".p[3]". It is empty if the values themselves differ. */
  readonly path: string;
  readonly saved: string;
  readonly now: string;
}

/** Two values that are yet to be compared, and where they were found. */
interface Pair extends Found {
  readonly saved: unknown;
  readonly now: unknown;
}

/** Objects that are taken to be equal. A group that was joined to another names it. */
interface Group {
  joined?: Group;
}

/**
 * Compares saved values with new ones by content, at any depth. A function or a
 * symbol does not count, and nor does a field that only the saved object has,
 * because a reader may have added it.
 *
 * It remembers the objects that it has met, so one Comparison of many values takes
 * time in proportion to all that they have, however much of that they share.
 */
export class Comparison {
  readonly #groups = new BigMap<object, Group>();

  /** Once it has found a difference, the Comparison is of no more use. */
  of(saved: unknown, now: unknown): Difference | undefined {
    if (Object.is(saved, now)) return undefined;
    const pairs: Pair[] = [{ saved, now }];
    for (let pair; (pair = pairs.pop());) {
      const difference = this.#open(pair, pairs);
      if (difference) return difference;
    }
    return undefined;
  }

  /** Compares two values, but adds the pairs of their parts to `pairs`. */
  #open(pair: Pair, pairs: Pair[]): Difference | undefined {
    const { saved, now } = pair;
    if (isCode(saved) || isCode(now)) return undefined;
    if (!hasParts(saved) || !hasParts(now)) {
      return { path: pathTo(pair), saved: show(saved), now: show(now) };
    }
    if (!this.#join(saved, now)) return undefined;
    const [old, parts] = [partsOf(saved), partsOf(now)];
    const isByName = parts.shape === "Object";
    if (old.shape !== parts.shape || (!isByName && old.size !== parts.size)) {
      return { path: pathTo(pair), saved: describe(old), now: describe(parts) };
    }
    const { items } = parts;
    for (let place = +isByName; place < items.length; place += 1 + +isByName) {
      const before = isByName
        ? fieldOf(saved, items[place - 1] as string)
        : old.items[place];
      if (Object.is(before, items[place])) continue;
      const holder = { found: pair, parts, place };
      const inner = { saved: before, now: items[place], holder };
      if (hasParts(before) && hasParts(inner.now)) pairs.push(inner);
      else {
        const difference = this.#open(inner, pairs);
        if (difference) return difference;
      }
    }
    return undefined;
  }

  /** Takes two objects to be equal from now on. False if they already were. */
  #join(a: object, b: object): boolean {
    const [first, second] = [this.#groupOf(a), this.#groupOf(b)];
    if (first !== second) second.joined = first;
    return first !== second;
  }

  #groupOf(object: object): Group {
    let group = this.#groups.get(object);
    if (!group) this.#groups.set(object, group = {});
    // Each search halves the way for the next one.
    while (group.joined) {
      group = group.joined = group.joined.joined ?? group.joined;
    }
    return group;
  }
}

function describe({ shape, size }: Parts): string {
  return shape === "Object" || shape === "Date"
    ? `[object ${shape}]`
    : `${shape === "Sparse" ? "sparse Array" : shape}(${size})`;
}
