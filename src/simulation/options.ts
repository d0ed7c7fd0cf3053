// Turns the options of `simulation` into checked settings and its first states.

import { readOptions, RULE_OPTIONS, type Settings } from "../cache/options.ts";
import { checkOptionNames } from "../checks.ts";
import { pack, type Packed } from "../plain/pack.ts";
import { hasParts } from "../plain/parts.ts";
import { endsPastSize, needsRoom, otherStart } from "../snapshot/errors.ts";
import { readSimulation } from "../snapshot/simulation.ts";
import type { SimulationOptions, TypedArray } from "../types.ts";
import { badBlockSize, badState, lowLimit, notState } from "./errors.ts";
import { differenceOf, States } from "./states.ts";

const NAMES = [
  "state",
  "blockSize",
  "type",
  "size",
  "stretches",
  "limit",
  "resume",
  "verify",
];

/** A block is kept in one ring, whose slots are found by 32-bit arithmetic. */
const LARGEST_BLOCK = 2 ** 30;

interface Start {
  readonly settings: Settings;
  readonly states: States;
}

export function readStart(
  options: SimulationOptions<unknown, TypedArray>,
): Start {
  checkOptionNames(options, NAMES);
  const { state, blockSize, resume } = options;
  const { type = Float64Array, size, stretches, limit, verify } = options;
  const isInRange = Number.isInteger(blockSize) && blockSize > 0 &&
    blockSize <= LARGEST_BLOCK;
  if (!isInRange) throw badBlockSize(blockSize);
  const settings = readOptions(
    { type, size, stretches, limit, verify, history: 0, checkpoint: blockSize },
    RULE_OPTIONS,
  );
  if (resume !== undefined && resume !== null) {
    return resumed(settings, resume, state);
  }
  const states = new States(settings, packState(state));
  const need = states.roomFor(0);
  if (need > settings.limit) throw lowLimit(settings.limit, need);
  return { settings, states };
}

function resumed(settings: Settings, snapshot: unknown, state: unknown): Start {
  const { checkpoint, size = Infinity, limit, verify } = settings;
  const resume = readSimulation(snapshot, settings);
  const { evaluated, simulation: { states: saved, sums } } = resume;
  if (evaluated > size) throw endsPastSize(evaluated, size);
  if (state !== undefined) {
    packState(state);
    if (verify) checkFirstState(saved[0], state);
  }
  const states = new States(settings, packState(saved[0]));
  for (let n = 1; n < saved.length; n++) {
    states.save(n, packState(saved[n]), sums[n - 1] as number);
  }
  // This is the room that the last block had when it was computed.
  const need = states.roomFor(Math.max(evaluated - checkpoint!, 0));
  if (need > limit) throw needsRoom(need, limit);
  return { settings: { ...settings, resume }, states };
}

function packState(state: unknown): Packed {
  if (!hasParts(state)) throw notState(state);
  return pack(state, badState);
}

function checkFirstState(first: unknown, given: unknown): void {
  const difference = differenceOf(first, given);
  if (!difference) return;
  const { path, saved, now } = difference;
  throw otherStart("state", `with ${saved} as state${path}, and not ${now}`);
}
