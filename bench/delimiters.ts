// What `indexOf` costs when its target is several bytes.

import { Buffer } from "node:buffer";
import { Reiterator } from "../mod.ts";
import { inBlocks, step, sum } from "./data.ts";
import { BY_HAND, type Group, OURS } from "./group.ts";

const OPTIONS = { type: Uint8Array, history: 0 };
const BOUNDARY = Buffer.from("\r\n------FormBoundary7MA4YWxkTrZu0gW9qLpE");

/** One search is too short to time a process by. */
const PASSES = 30;

/** Parts of 50 to 150 kB of random bytes, and the index of each boundary. */
function upload(size: number): { blocks: Uint8Array[]; places: number[] } {
  const bytes = new Uint8Array(size);
  let state = 1;
  for (let i = 0; i < size; i++) bytes[i] = (state = step(state)) >>> 24;
  const places = [];
  for (let place = 100_000; place + BOUNDARY.length <= size;) {
    bytes.set(BOUNDARY, place);
    places.push(place);
    place += 50_000 + ((state = step(state)) >>> 8) % 100_000;
  }
  return { blocks: inBlocks(bytes), places };
}

function boundaries(blocks: Uint8Array[]): number {
  const bytes = Reiterator.fromChunks(blocks, OPTIONS);
  let total = 0;
  for (let found; (found = bytes.indexOf(BOUNDARY)) >= 0; total += found) {
    bytes.index = found + BOUNDARY.length;
  }
  return total;
}

/** It copies only the few bytes on each side of a cut between two blocks. */
function boundariesByHand(blocks: Buffer[]): number {
  const reach = BOUNDARY.length - 1;
  let carried: Buffer = Buffer.alloc(0);
  let [total, offset] = [0, 0];
  for (const block of blocks) {
    const seam = Buffer.concat([carried, block.subarray(0, reach)]);
    const across = seam.indexOf(BOUNDARY);
    if (across >= 0) total += offset - carried.length + across;
    for (let i = 0; (i = block.indexOf(BOUNDARY, i)) >= 0; i += reach + 1) {
      total += offset + i;
    }
    carried = (block.length < reach ? seam : block).subarray(-reach);
    offset += block.length;
  }
  return total;
}

/** A simple search is slow for one of these three, whichever end it starts at. */
function amongZeros(blocks: Uint8Array[], length: number): number {
  return sum([0, length >> 1, length - 1].map((place) => {
    const target = new Uint8Array(length);
    target[place] = 1;
    return Reiterator.fromChunks(blocks, OPTIONS).indexOf(target);
  }));
}

export const DELIMITERS: Group[] = [
  {
    name: "boundary",
    title: "Finding a 40-byte boundary between parts of about 100 kB, over " +
      "a loop of `Buffer`'s `indexOf`",
    race(method) {
      const { blocks, places } = upload(method === "warm" ? 2e6 : 60e6);
      const buffers = blocks.map((b) => Buffer.from(b.buffer, 0, b.length));
      const repeat = (search: () => number) => () =>
        sum(Array.from({ length: PASSES }, search));
      return {
        expected: PASSES * sum(places),
        contestants: {
          [OURS]: () => repeat(() => boundaries(blocks)),
          [BY_HAND]: () => repeat(() => boundariesByHand(buffers)),
        },
      };
    },
  },
  {
    name: "long target",
    title: "Searching zeros for 4,000 values that are all zero but one, over " +
      "the same for 8",
    race(method) {
      const blocks = inBlocks(new Uint8Array(method === "warm" ? 2e6 : 60e6));
      return {
        expected: -3,
        contestants: {
          [OURS]: () => () => amongZeros(blocks, 4000),
          "a target of 8": () => () => amongZeros(blocks, 8),
        },
      };
    },
  },
];
