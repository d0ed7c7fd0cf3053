import type { Settings } from "../cache/options.ts";
import type { Producer, Purpose, Replay } from "../checkpoint/producer.ts";
import type { Stretch } from "../checkpoint/stretch.ts";
import { pack, repack } from "../plain/pack.ts";
import { checksumOfBlock } from "../snapshot/checksum.ts";
import { abandon, isObject, isThenable } from "../source/puller.ts";
import type { ElementType, TypedSlots } from "../storage/element_type.ts";
import {
  badReturn,
  badStateAfter,
  blockDiffers,
  blockTransferred,
} from "./errors.ts";
import { objectMakerFor } from "./object_maker.ts";
import { differenceOf, type States } from "./states.ts";

export type Fill = (block: never, state: never, start: number) => unknown;

type Scratch = TypedSlots & Uint8Array;

/** Computes a stretch by one call of a simulation's `fill`. */
export class BlockProducer<T> implements Producer<T> {
  readonly kind = "fill";
  readonly #fill: Fill;
  readonly #newObject: () => object;
  readonly #states: States;
  readonly #type: ElementType;
  readonly #blockSize: number;
  readonly #size: number;
  /** `fill` may keep its block and write to it later, so it never gets a cached one. */
  #scratch: Scratch | undefined;
  /** What the last replay left. */
  #replayed: { state: object; sum: number } | undefined;

  constructor(fill: Fill, states: States, settings: Settings) {
    this.#fill = fill;
    this.#newObject = objectMakerFor(fill);
    this.#states = states;
    this.#type = settings.type!;
    this.#blockSize = settings.checkpoint!;
    this.#size = settings.size ?? Infinity;
  }

  extend(stretch: Stretch<T>, _end: number, purpose: Purpose): void {
    const { start, values } = stretch;
    const n = start / this.#blockSize;
    const block = this.#zeros(Math.min(this.#blockSize, this.#size - start));
    const state = this.#states.copyOf(n, this.#newObject);
    // Otherwise `fill` could read the block that this store had before.
    values.restart(start);
    callFill(this.#fill, block, state, start);
    const packed = repack(state, this.#states.planOf(n)) ??
      pack(state, (path, oddity) => badStateAfter(start, path, oddity));
    const sum = checksumOfBlock(block);
    if (purpose === "replay") this.#replayed = { state, sum };
    else this.#states.save(n + 1, packed, sum);
    // The first pass would drop this block at once, so it need not be copied.
    if (purpose === "cross") stretch.skip();
    else values.load(block);
  }

  #zeros(length: number): Scratch {
    const scratch = this.#scratch;
    // It is also empty if the user has transferred its buffer.
    if (scratch?.length !== length) {
      return this.#scratch = new this.#type.array(length) as Scratch;
    }
    new Uint8Array(scratch.buffer).fill(0);
    return scratch;
  }

  findFault(replay: Replay<T>): Error | undefined {
    const { state, sum } = this.#replayed!;
    const next = replay.stretch.end / this.#blockSize;
    const difference = differenceOf(this.#states.copyOf(next), state);
    const agrees = !difference && sum === this.#states.sumBefore(next);
    return agrees ? undefined : blockDiffers(replay, difference);
  }
}

function callFill(
  fill: Fill,
  block: Scratch,
  state: object,
  start: number,
): void {
  // V8's quick compiler does not inline a call with a spread. If it did, the loop in
  // `fill` would stay in that slower code for thousands of blocks.
  const result = fill(...[block, state, start] as Parameters<Fill>);
  if (isObject(result) && result !== block && result !== state) {
    if (isThenable(result)) abandon(result);
    throw badReturn(start, result);
  }
  if (block.length === 0) throw blockTransferred(start);
}
