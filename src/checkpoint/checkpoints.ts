import { lengthOf } from "../block.ts";
import type { Settings } from "../cache/options.ts";
import { countSaved, type StateLists, widthOf } from "../snapshot/format.ts";
import { blank } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import { createList } from "../storage/list.ts";
import type { Store } from "../storage/store.ts";
import { storeFor, Stretch } from "./stretch.ts";

/** The states of a simulation. There is one for the start of each stretch. */
export interface SavedStates {
  /** How many values they have. */
  count(): number;
  /** The `limit` that the stretch at `start` needs: two blocks, and the states so far. */
  roomFor(start: number): number;
  /** A copy of them for a snapshot, as far as the one for the stretch at `end`. */
  copyUpTo(end: number): StateLists;
}

/**
 * The values that are kept for good, because a replay starts from them: the
 * prefix, and the last values of each stretch before the newest. A simulation
 * has neither, and keeps its `states` instead.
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
  /** `history`, but less than a stretch. The rule finds the rest among the saved. */
  readonly reach: number;
  /** The most values in one stretch. */
  readonly longest: number;
  readonly states: SavedStates | undefined;

  constructor(settings: Settings, states?: SavedStates) {
    const { type, prefix, start, checkpoint, history, resume } = settings;
    const size = checkpoint!;
    const end = start + lengthOf(prefix);
    const values = storeFor<T>(type, start, end - start);
    values.append(prefix, 0, end - start);
    this.prefix = new Stretch(start, end, values);
    this.size = size;
    this.states = states;
    this.width = states ? 0 : widthOf(history!, size);
    this.reach = Math.min(history!, size - 1);
    this.longest = Math.min(size, (settings.size ?? Infinity) - start);
    this.saved = createList(type, 0);
    if (resume) this.saved.append(resume.saved, 0, resume.saved.length);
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

  /** An empty store for a stretch, whose first value gets the index `first`. */
  storeFrom(first: number): Store<T> {
    // A simulation has a whole block in one array anyway.
    const most = this.states && Infinity;
    return storeFor(this.saved.type, first, this.longest, most);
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

  /**
   * A copy of the values that are saved below `end`, where a stretch starts. If
   * `newest` ends there, some of them are still only in that.
   */
  copyBelow(end: number, newest: Stretch<T>): Slots {
    const { saved } = this;
    const count = end > this.prefix.end ? this.#placeOf(end) : 0;
    const values = blank(saved, count);
    for (let i = 0; i < count; i++) {
      values[i] = i < saved.length
        ? saved.get(i)
        : newest.values.get(end - count + i);
    }
    return values;
  }

  /** How many values are saved below `index`. */
  #placeOf(index: number): number {
    return countSaved(this.prefix.end, index, this.size, this.width);
  }
}
