import type { Settings } from "../cache/options.ts";
import { type Entry, Heap } from "../heap.ts";
import { needsRoom } from "../snapshot/errors.ts";
import { type Contents, newestStart } from "../snapshot/format.ts";
import { copy } from "../storage/copy.ts";
import type { Store } from "../storage/store.ts";
import type { Block } from "../types.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { Stretch } from "./stretch.ts";

/**
 * Decides which stretches are in memory, and keeps them under `limit`.
 *
 * The store of a stretch starts `reach` values early, so that the rule finds what
 * it reads in that one store. If it is a ring, the last values of the stretch
 * overwrite those, and once the stretch is dropped, the ring serves another.
 *
 * A snapshot has only the last values of the newest stretch. So after a resume, that
 * one may start late, which leaves a gap for a replay to fill. So does a block that a
 * simulation has only crossed.
 */
export class Stretches<T> {
  /** The one that the first pass has reached. At first, it is the prefix. */
  newest: Stretch<T>;
  /** The length at which the first pass must stop, for lack of room. */
  ceiling = 0;
  readonly #checkpoints: Checkpoints<T>;
  /** `limit`, less the prefix. */
  readonly #room: number;
  /** The `stretches` option. */
  readonly #most: number;
  /** The older stretches that were read last, by their end. */
  readonly #kept = new Map<number, Stretch<T>>();
  /**
   * The same stretches, by `readAt`. A read does not update its key, which would
   * slow it. `#leastRead` corrects the keys when it needs them.
   */
  readonly #queue = new Heap<Stretch<T>>();
  #reads = 0;

  constructor(checkpoints: Checkpoints<T>, settings: Settings) {
    const { prefix } = checkpoints;
    this.newest = prefix;
    this.#checkpoints = checkpoints;
    this.#room = settings.limit - (prefix.end - prefix.start);
    this.#most = settings.stretches;
    if (settings.resume) this.#resume(settings.resume, settings.limit);
  }

  /** Goes on from a snapshot, whose other values are in the checkpoints. */
  #resume(
    { evaluated, newest }: Contents<Block<unknown>>,
    limit: number,
  ): void {
    this.ceiling = this.#ceilingFrom(this.startOf(evaluated));
    const lack = evaluated - this.ceiling;
    if (lack > 0) throw needsRoom(limit + lack, limit);
    this.#setNewest(evaluated, [newest]);
  }

  /** Makes the newest stretch anew, from `lists` of values that end at `length`. */
  #setNewest(length: number, lists: Block<unknown>[]): void {
    const { prefix, reach } = this.#checkpoints;
    const start = lists.reduce((start, list) => start - list.length, length);
    // A ring has room for the stretch so far, and for what the rule reads next.
    const first = Math.max(Math.min(start, length - reach), prefix.start);
    const values = this.#checkpoints.storeFrom(first);
    const stretch = new Stretch(start, this.endOf(start), values);
    this.#checkpoints.prime(stretch);
    for (const list of lists) values.append(list, 0, list.length);
    this.newest = stretch;
  }

  /** Fills the gap from a replay that has crossed it. The later values stay. */
  fillGap(replayed: Stretch<T>): Stretch<T> {
    const { start, values } = this.newest;
    this.#setNewest(values.length, [
      copy(replayed.values, replayed.start, start),
      copy(values, start, values.length),
    ]);
    return this.newest;
  }

  /** The stretch that has the value at a known index, unless it is gone. */
  find(index: number): Stretch<T> | undefined {
    if (index >= this.newest.start) return this.newest;
    const { prefix } = this.#checkpoints;
    return index < prefix.end ? prefix : this.#kept.get(this.endOf(index));
  }

  /** Where the stretch starts that `index` would be in, if it is past the prefix. */
  startOf(index: number): number {
    const { prefix, size } = this.#checkpoints;
    return newestStart(index, prefix.end, size);
  }

  /** Where the stretch ends that `index` would be in. */
  endOf(index: number): number {
    const { size } = this.#checkpoints;
    return index - index % size + size;
  }

  noteRead(stretch: Stretch<T>): void {
    stretch.noteRead(++this.#reads);
  }

  /**
   * Starts the next stretch. The newest must be complete. The stretch that was
   * read last is never dropped here, so its store may stay at hand.
   */
  advance(): void {
    const { newest } = this;
    const { prefix } = this.#checkpoints;
    this.#checkpoints.save(newest);
    const most = this.#mostThatFit();
    this.#dropDownTo(most);
    // A stretch that the first pass only crossed must not displace a reader's.
    const toBeat = this.#kept.size < most ? 0 : this.#leastRead().key;
    const isWhole = newest !== prefix &&
      newest.start === this.startOf(newest.start);
    const isWanted = isWhole && newest.readAt > toBeat;
    const ceiling = this.#ceilingFrom(newest.end);
    const own = newest === prefix ? undefined : newest.values;
    const spare = isWanted ? this.#dropDownTo(most - 1) : own;
    this.newest = this.#emptyAt(newest.end, spare);
    this.ceiling = ceiling;
    // This comes last, so that no overflow leaves the newest among the kept.
    if (isWanted) this.keep(newest);
  }

  /** The `ceiling` while the newest stretch starts at `start`. */
  #ceilingFrom(start: number): number {
    const { prefix, saved, size, width, states } = this.#checkpoints;
    // A block is computed whole or not at all.
    if (states) {
      return states.roomFor(start) <= this.#room ? start + size : start;
    }
    // There must always be room to replay one stretch. Its saved values are
    // counted only once, so that whatever fits without `history` fits here too.
    const gone = start - prefix.end - saved.length;
    const reserve = Math.min(gone, size - width);
    return start + (this.#room - saved.length - reserve);
  }

  /** Releases what is left in the newest store of the stretches that it served. */
  tidy(): void {
    const { start, values } = this.newest;
    const first = start - this.#checkpoints.reach;
    if (values.length - values.held() < first) values.release(first);
  }

  /** Makes room for the stretch of `index`, and gives it empty, for a replay. */
  reopen(index: number): Stretch<T> {
    return this.#emptyAt(index, this.#dropDownTo(this.#mostThatFit() - 1));
  }

  /** Takes a complete stretch, for which room has been made. */
  keep(stretch: Stretch<T>): void {
    this.#queue.add(stretch, stretch.readAt);
    this.#kept.set(stretch.end, stretch);
  }

  #emptyAt(index: number, spare: Store<T> | undefined): Stretch<T> {
    const { prefix, reach } = this.#checkpoints;
    const start = this.startOf(index);
    const first = Math.max(start - reach, prefix.start);
    const values = spare && spare.chunks === undefined
      ? spare
      : this.#checkpoints.storeFrom(first);
    // The ring of the newest stretch ends in the values that the next one needs.
    if (values === spare && spare !== this.newest.values) spare.restart(first);
    return new Stretch(start, this.endOf(index), values);
  }

  /** How many stretches may be kept beside the newest. */
  #mostThatFit(): number {
    const { saved, size, states } = this.#checkpoints;
    const held = states?.count() ?? saved.length;
    const besideNewest = Math.floor((this.#room - held) / size) - 1;
    return Math.max(Math.min(besideNewest, this.#most), 1);
  }

  /** Keeps the `count` that were read last. Returns a store that is now free. */
  #dropDownTo(count: number): Store<T> | undefined {
    let free;
    while (this.#kept.size > count) {
      const entry = this.#leastRead();
      // In this order, a stack overflow leaves nothing kept that is not queued.
      this.#kept.delete(entry.item.end);
      this.#queue.delete(entry);
      free = entry.item.values;
    }
    return free;
  }

  #leastRead(): Entry<Stretch<T>> {
    let entry;
    while ((entry = this.#queue.first!).key < entry.item.readAt) {
      this.#queue.rekey(entry, entry.item.readAt);
    }
    return entry;
  }
}
