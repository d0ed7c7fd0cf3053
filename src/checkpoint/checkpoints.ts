import { lengthOf } from "../block.ts";
import type { Settings } from "../cache/options.ts";
import { isObject } from "../source/puller.ts";
import { createList } from "../storage/list.ts";
import type { Store } from "../storage/store.ts";
import { replayDiffers } from "./errors.ts";
import { storeFor, Stretch } from "./stretch.ts";

/**
 * The values that are kept for good, because a replay starts from them: the
 * prefix, and the last values of each stretch before the newest.
 *
 * Stretches end at the multiples of `size`. Their last values follow each other
 * in one list, so a checkpoint takes no more memory than its values.
 */
export class Checkpoints<T> {
  readonly prefix: Stretch<T>;
  /** The length of a stretch. */
  readonly size: number;
  /** How many values are saved from each stretch. */
  readonly width: number;
  readonly saved: Store<T>;

  constructor({ type, prefix, oldest: start, checkpoint, history }: Settings) {
    const size = checkpoint!;
    const end = start + lengthOf(prefix);
    const values = storeFor<T>(type, start, end - start);
    values.append(prefix, 0, end - start);
    this.prefix = new Stretch(start, end, values);
    this.size = size;
    // Even a rule that never looks back has one saved, to check its replay by.
    this.width = Math.min(Math.max(history!, 1), size);
    this.saved = createList(type, 0);
  }

  /** Whether `index` is among the last of its stretch, which must be complete. */
  isSaved(index: number): boolean {
    return index % this.size >= this.size - this.width;
  }

  /** The value at an index that is in the prefix or was saved. */
  get(index: number): T {
    const { end, values } = this.prefix;
    if (index < end) return values.get(index);
    return this.saved.get(this.#placeOf(index));
  }

  /** Fills the part of a new stretch's store that lies before its start. */
  prime({ start, values }: Stretch<T>): void {
    while (values.length < start) values.push(this.get(values.length));
  }

  /** Saves the last values of the newest stretch, which must be complete. */
  save({ end, values }: Stretch<T>): void {
    const { saved } = this;
    // After a stack overflow, some of them may be there already.
    const missing = this.#placeOf(end) - saved.length;
    for (let i = end - missing; i < end; i++) saved.push(values.get(i));
  }

  /** The error for a replay that does not end in the values that were saved. */
  compare({ start, end, values }: Stretch<T>): Error | undefined {
    for (let i = Math.max(start, end - this.width); i < end; i++) {
      const before = this.get(i);
      const now = values.get(i);
      if (Object.is(before, now) || isObject(before) && isObject(now)) continue;
      return replayDiffers(start, end, i, before, now);
    }
    return undefined;
  }

  /** How many values are saved below `index`. */
  #placeOf(index: number): number {
    return this.#countBelow(index) - this.#countBelow(this.prefix.end);
  }

  /** How many would be, if the sequence started at 0 with no prefix. */
  #countBelow(index: number): number {
    const { size, width } = this;
    const offset = index % size;
    return (index - offset) / size * width + Math.max(offset - size + width, 0);
  }
}
