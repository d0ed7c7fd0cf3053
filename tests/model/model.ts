// The contract, written as plainly as possible over one array. It shares no
// code with the library. A failure is thrown as one of a few words.

import { resumedAt } from "./sequences.ts";

export class Sequence {
  pulls = 0;
  returns = 0;
  cursors = [];
  /** "ended", "own" or "cut" (the source threw), "misfit" or "closed". */
  stop = undefined;
  wasClosed = false;
  sourceIsOpen = true;

  /** `spec.values` is the whole sequence, and `spec.blocks` its pull sizes. */
  constructor(spec) {
    this.spec = spec;
    this.#start(spec);
  }

  #start(source) {
    this.source = source;
    this.blocks = source.blocks?.values();
    this.evaluated = this.delivered = source.prefixLength;
  }

  retry() {
    if (this.wasClosed || [undefined, "ended"].includes(this.stop)) {
      return false;
    }
    this.#start(resumedAt(this.evaluated, this.spec));
    this.stop = undefined;
    this.sourceIsOpen = !this.spec.isRule;
    return true;
  }

  /** With no cursor left to hold anything, it stays where it was. */
  get floor() {
    const holders = this.cursors.filter((c) => c.holds);
    if (!holders.length) return this.lastFloor;
    return Math.min(...holders.map((c) => c.oldest));
  }

  /** Pulls up to `index`, and says whether it exists. */
  need(index) {
    const ceiling = this.floor + this.spec.limit;
    while (this.evaluated <= index) {
      if (this.evaluated < this.delivered) {
        if (this.evaluated >= ceiling) throw this.stop ?? "limit";
        this.store(ceiling);
      } else if (this.stop === "ended") return false;
      else if (this.stop) throw this.stop;
      else this.pull(ceiling);
    }
    return true;
  }

  pull(ceiling) {
    const { values, cuts, ending } = this.spec;
    const size = this.blocks
      ? this.blocks.next().value
      : this.delivered < values.length
      ? 1
      : undefined;
    const isCut = cuts.includes(this.pulls++);
    if (isCut || size === undefined) {
      this.stop = isCut ? "cut" : ending;
      this.sourceIsOpen = false;
    } else {
      this.delivered += size;
      this.store(ceiling);
    }
  }

  store(ceiling) {
    this.evaluated = Math.min(this.delivered, ceiling);
    if (this.evaluated > this.source.misfitAt) {
      this.evaluated = this.delivered = this.source.misfitAt;
      this.close();
      this.stop = "misfit";
    }
  }

  close() {
    if (this.sourceIsOpen) this.returns++;
    this.sourceIsOpen = false;
    this.stop ??= "closed";
  }
}

function checkIndex(index) {
  if (!Number.isSafeInteger(index) || index < 0) throw "bad index";
}

export class Cursor {
  #index = 0;
  #oldest;
  /** True if this stands for a Memo, which has the cache operations only. */
  isMemo = false;
  holds = true;
  isClosed = false;
  trunk = undefined;
  branches = [];
  marks = new Set();

  constructor(sequence, oldest = 0) {
    this.sequence = sequence;
    this.#oldest = oldest;
    sequence.cursors.push(this);
  }

  get oldest() {
    return this.holds
      ? this.#oldest
      : Math.max(this.#oldest, this.sequence.floor);
  }
  get evaluated() {
    return this.sequence.evaluated;
  }
  get exhausted() {
    return this.sequence.stop === "ended";
  }
  get size() {
    return this.exhausted ? this.evaluated : undefined;
  }
  get index() {
    return this.#index;
  }
  set index(index) {
    this.#check(index);
    this.#index = index;
    this.#follow();
  }

  #follow() {
    const from = Math.min(this.#index, ...[...this.marks].map((m) => m.index));
    this.#oldest = Math.max(this.#oldest, from - this.sequence.spec.history);
  }
  mark() {
    const close = () => void (this.marks.delete(mark) && this.#follow());
    const mark = { index: this.index, close };
    this.marks.add(mark);
    return mark;
  }

  #check(index) {
    checkIndex(index);
    if (index < this.oldest) throw "evicted";
  }

  has(index) {
    this.#check(index);
    return this.sequence.need(index);
  }
  at(index) {
    return this.has(index) ? this.sequence.spec.values[index] : undefined;
  }
  recall(index) {
    checkIndex(index);
    return index >= this.oldest && index < this.evaluated
      ? this.at(index)
      : undefined;
  }
  get() {
    const { index } = this;
    return this.has(index) ? { index, value: this.at(index) } : undefined;
  }
  next() {
    const item = this.get();
    if (item) this.index++;
    return { value: item?.value, done: !item };
  }
  *indexed() {
    while (this.has(this.index)) {
      yield { index: this.index, value: this.next().value };
    }
  }
  peek(offset) {
    if (!Number.isInteger(offset)) throw "bad index";
    return this.index + offset < 0 ? undefined : this.at(this.index + offset);
  }
  restart() {
    this.index = 0;
  }
  fork(index = this.index) {
    this.#check(index);
    const fork = new this.constructor(this.sequence, this.oldest);
    fork.index = index;
    return fork;
  }
  slice(start = this.oldest, end = this.evaluated) {
    const { size = Infinity } = this.sequence.spec.options;
    return this.#range(start, end, Math.min(end, size) - start);
  }
  chunks(start, end) {
    return [this.#range(start ?? this.oldest, end ?? this.evaluated, 0)];
  }
  #range(start, end, heldAtOnce) {
    checkIndex(start);
    if (end !== Infinity) checkIndex(end);
    if (start >= end) return [];
    this.#check(start);
    this.sequence.checkRoom?.(end - 1, heldAtOnce);
    this.sequence.need(end - 1);
    return this.sequence.spec.values.slice(start, end);
  }
  gather(indexes) {
    indexes.forEach(checkIndex);
    indexes.forEach((index) => this.#check(index));
    const last = Math.max(-1, ...indexes);
    const { size = Infinity } = this.sequence.spec.options;
    if (last < size) this.sequence.checkRoom?.(last, indexes.length);
    if (!this.sequence.need(last)) throw "past the end";
    return indexes.map((index) => this.sequence.spec.values[index]);
  }
  read(count) {
    if (count !== Infinity && !(Number.isInteger(count) && count >= 0)) {
      throw "bad count";
    }
    const values = this.slice(this.index, this.index + count);
    if (values.length) this.index += values.length;
    return values;
  }
  bisect(target) {
    const meets = typeof target === "function" ? target : (x) => x >= target;
    for (let index = this.oldest; this.has(index); index++) {
      if (meets(this.at(index), index)) return index;
    }
    return this.evaluated;
  }
  indexOf(
    target,
    start = this.isMemo ? this.oldest : this.index,
    end = Infinity,
  ) {
    const { type } = this.sequence.spec.options;
    const row = type && Array.isArray(target) ? target : [target];
    const isPredicate = typeof target === "function";
    const isBad = (x) =>
      type && typeof x !== typeof new type(1)[0] || Number.isNaN(x);
    if (!isPredicate && (!row.length || row.some(isBad))) throw "bad target";
    checkIndex(start);
    if (end !== Infinity) checkIndex(end);
    const seen = [];
    // A search pulls on only while a match may still start below `end`.
    const mayMatchAt = (index) =>
      index < end && seen.slice(index - start).every((x, i) => x === row[i]);
    const isOpen = (index) =>
      row.some((_, back) => index - back >= start && mayMatchAt(index - back));
    for (let index = start; isOpen(index) && this.has(index); index++) {
      const first = seen.push(this.at(index)) - row.length;
      const isMatch = isPredicate
        ? target(seen[first], index)
        : first >= 0 && row.every((x, i) => x === seen[first + i]);
      if (isMatch) return start + first;
    }
    return -1;
  }
  /** The first piece of a stream. */
  piece() {
    if (!this.has(this.index)) return undefined;
    return this.read(Math.min(this.evaluated - this.index, 32_768));
  }
  tee(count) {
    const branches = Array.from({ length: count }, () => this.fork());
    for (const branch of branches) branch.trunk = this;
    this.branches.push(...branches);
    this.#letGo();
    return branches;
  }
  close() {
    if (this === this.sequence.cursors[0]) {
      this.sequence.wasClosed = true;
      return this.sequence.close();
    }
    this.#letGo();
    if (this.isClosed || this.branches.some((b) => !b.isClosed)) return;
    this.isClosed = true;
    if (this.trunk?.branches.every((b) => b.isClosed)) this.trunk.close();
  }
  #letGo() {
    this.sequence.lastFloor = this.sequence.floor;
    if (this.sequence.spec.history < Infinity) this.holds = false;
  }
}

/** `multiNth` on a cursor or a Memo. */
export function pick(source, indexes) {
  return (source.isMemo ? pickByAt : pickByNext)(source, indexes);
}

/** It reads only the indexes that were asked for, the lower ones first. */
function* pickByAt(memo, indexes) {
  const seen = new Map();
  for (const index of indexes) {
    for (const stop of indexes.toSorted((a, b) => a - b)) {
      if (stop > index || seen.has(stop)) continue;
      if (!memo.has(stop)) return;
      seen.set(stop, memo.at(stop));
    }
    yield seen.get(index);
  }
}

function* pickByNext(cursor, indexes) {
  const seen = [];
  for (const index of indexes) {
    while (seen.length <= index) {
      const { value, done } = cursor.next();
      if (done) return;
      seen.push(value);
    }
    yield seen[index];
  }
}
