import type { Checkpoints } from "./checkpoints.ts";
import { emptyStretch, type Stretch } from "./stretch.ts";

/** How many stretches are kept beside the newest, where `limit` allows. */
const MOST_KEPT = 4;

/** Decides which stretches are in memory, and keeps them under `limit`. */
export class Stretches<T> {
  /** The one that the first pass has reached. At first, it is the prefix. */
  newest: Stretch<T>;
  /** The length at which the first pass must stop, for lack of room. */
  ceiling = 0;
  readonly #checkpoints: Checkpoints<T>;
  /** `limit`, less the prefix. */
  readonly #room: number;
  /** The older stretches that were read last. */
  #kept: Stretch<T>[] = [];
  #reads = 0;

  constructor(checkpoints: Checkpoints<T>, limit: number) {
    const { start, end } = this.newest = checkpoints.prefix;
    this.#checkpoints = checkpoints;
    this.#room = limit - (end - start);
  }

  /** The stretch that has the value at a known index, unless it is gone. */
  find(index: number): Stretch<T> | undefined {
    if (index >= this.newest.start) return this.newest;
    for (const stretch of this.#kept) {
      if (index >= stretch.start && index < stretch.end) return stretch;
    }
    const { prefix } = this.#checkpoints;
    return index < prefix.end ? prefix : undefined;
  }

  /** Where the stretch ends that `index` would be in. */
  endOf(index: number): number {
    const { size } = this.#checkpoints;
    return index - index % size + size;
  }

  noteRead(stretch: Stretch<T>): void {
    stretch.readAt = ++this.#reads;
  }

  /** Starts the next stretch. The newest must be complete. */
  advance(): void {
    const { newest } = this;
    const { prefix, saved, size, width } = this.#checkpoints;
    this.#checkpoints.save(newest);
    // A stretch that the first pass only crossed must not displace a reader's.
    const isWanted = newest.readAt > 0 && newest !== prefix;
    const kept = this.#latest(isWanted ? [...this.#kept, newest] : this.#kept);
    const next = this.#emptyAt(newest.end);
    // There must always be room to replay one stretch. Its saved values are
    // counted only once, so that whatever fits without `history` fits here too.
    const gone = next.start - prefix.end - saved.length;
    const reserve = Math.min(gone, size - width);
    this.#kept = kept;
    this.newest = next;
    this.ceiling = next.start + (this.#room - saved.length - reserve);
  }

  /** Makes room for the stretch of `index`, and gives it empty, for a replay. */
  reopen(index: number): Stretch<T> {
    this.#kept = this.#latest(this.#kept, 1);
    return this.#emptyAt(index);
  }

  /** Takes the stretch from `reopen`, once its replay has been checked. */
  keep(stretch: Stretch<T>): void {
    this.#kept.push(stretch);
  }

  #emptyAt(index: number): Stretch<T> {
    const { prefix, size } = this.#checkpoints;
    const start = Math.max(index - index % size, prefix.end);
    return emptyStretch(prefix.values.type, start, this.endOf(index));
  }

  /** As many of the last to be read as fit, with room for `more` to come. */
  #latest(stretches: Stretch<T>[], more = 0): Stretch<T>[] {
    const { saved, size } = this.#checkpoints;
    const besideNewest = Math.floor((this.#room - saved.length) / size) - 1;
    const count = Math.max(Math.min(besideNewest, MOST_KEPT), 1) - more;
    return stretches.sort((a, b) => b.readAt - a.readAt).slice(0, count);
  }
}
