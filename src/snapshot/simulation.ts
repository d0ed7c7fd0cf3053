// Checks the snapshot of a simulation, and turns it back into states.

import { checkLength, otherKind, otherOption } from "./errors.ts";
import type { Resumed, Shape, StateLists } from "./format.ts";
import { listIn, openSnapshot, readHead, reviverFor } from "./read.ts";

/** `shape` has the options of the simulation that is to go on. */
export function readSimulation(
  snapshot: unknown,
  { type, history, checkpoint }: Shape,
): Resumed & { simulation: StateLists } {
  const fields = openSnapshot(snapshot);
  if (fields.version === 1 || fields.states === undefined) {
    throw otherKind("recurrence");
  }
  if (fields.checkpoint !== checkpoint) {
    throw otherOption("blockSize", fields.checkpoint, checkpoint);
  }
  const { evaluated } = readHead(fields, { type, history, checkpoint });
  const reviver = reviverFor(fields, true);
  function read(name: keyof StateLists, count: number) {
    const list = reviver.list(listIn(fields, name), undefined);
    checkLength(name, list.length, count);
    return list;
  }
  const blocks = evaluated / checkpoint!;
  return {
    type,
    history,
    checkpoint,
    evaluated,
    oldest: 0,
    prefixEnd: 0,
    comparedFrom: 0,
    prefix: [],
    saved: [],
    newest: [],
    beginning: { end: 0, last: [] },
    simulation: {
      states: read("states", blocks + 1),
      sums: read("sums", blocks),
    },
  };
}
