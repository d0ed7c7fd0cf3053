import { type Entry, Heap } from "../heap.ts";
import type { Hold } from "./hold.ts";
import type { Reader, ReaderTracker, Registry } from "./reader_tracker.ts";

/**
 * The range of values that one cursor may read. The cache keeps that range in
 * memory, or "holds" it, until the hold lets go.
 */
export class CursorHold implements Hold, Reader {
  /** The `history` option. */
  readonly history: number = 0;
  /**
   * A copy of the cursor's index. A hold must not refer to its cursor, or a
   * dropped cursor would never be collected.
   */
  index = 0;
  hasLetGo = false;
  readonly #tracker: ReaderTracker;
  readonly #entry: Entry<Reader>;
  /**
   * What `start` was after the last seek, or the last close of a mark. It keeps
   * `start` from going down, and lets a step change only `index`. A step can go
   * backwards, if the source moved the cursor while it ran.
   */
  #startAtSeek = 0;
  /** The index at which the cursor next releases what it has passed. */
  #releaseAt = 0;
  /**
   * The registry that watches the cursor. This reference keeps it alive,
   * because a registry that is collected reports nothing.
   */
  #registry: Registry | undefined;
  /** The open marks, by index. Unset until the cursor makes one. */
  #marks: Heap<undefined> | undefined;

  constructor(tracker: ReaderTracker, start: number) {
    this.history = tracker.history;
    this.#startAtSeek = start;
    this.#releaseAt = tracker.window.releaseStep;
    this.#tracker = tracker;
    this.#entry = tracker.add(this);
  }

  /**
   * The first index that is held. It is `history` behind the furthest index
   * that the cursor has reached, but an open mark stops it from moving on.
   */
  get start(): number {
    const reached = this.#marks === undefined
      ? this.index
      : this.mark ?? this.index;
    const start = reached - this.history;
    return start > this.#startAtSeek ? start : this.#startAtSeek;
  }

  get mark(): number | undefined {
    const lowest = this.#marks?.first;
    return lowest && lowest.key <= this.index ? lowest.key : undefined;
  }

  get oldest(): number {
    const { start } = this;
    return this.hasLetGo ? Math.max(start, this.#tracker.floor) : start;
  }

  /** A cursor holds all that is ahead of it, so few reads need `oldest`. */
  mayRead(index: number): boolean {
    return (index >= this.index && !this.hasLetGo) || index >= this.oldest;
  }

  step(index: number): void {
    this.index = index;
  }

  seek(index: number): void {
    // `start` is fixed at the further of the two places.
    if (index > this.index) this.index = index;
    this.#startAtSeek = this.start;
    this.index = index;
    this.releaseIfDue();
  }

  releaseIfDue(): number {
    // A cursor that holds nothing can lose its values whenever another one
    // moves, so it must check at every step.
    if (this.hasLetGo) return 0;
    if (this.index >= this.#releaseAt) this.#release();
    return this.#releaseAt;
  }

  #release(): void {
    this.#releaseAt = this.index + this.#tracker.window.releaseStep;
    this.#tracker.release();
  }

  addMark(index: number): () => void {
    const marks = this.#marks ??= new Heap();
    let entry: Entry<undefined> | undefined = marks.add(undefined, index);
    return () => {
      if (!entry) return;
      marks.delete(entry);
      entry = undefined;
      this.#startAtSeek = this.start;
      // After a rewind, values must be released as the cursor passes them again.
      this.#release();
    };
  }

  watch(cursor: object): void {
    if (this.hasLetGo || this.#registry) return;
    this.#registry = this.#tracker.registry();
    this.#registry?.register(cursor, this, this);
  }

  letGo(): void {
    if (this.hasLetGo) return;
    this.hasLetGo = true;
    this.#tracker.delete(this.#entry);
    this.#registry?.unregister(this);
  }
}
