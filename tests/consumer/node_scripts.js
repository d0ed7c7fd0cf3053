// Lets `for await` judge how we read a Node stream. Between the wrapping and the
// first read, the stream's owner runs every short script of the steps below.

import { deepStrictEqual, ok } from "node:assert";
import { PassThrough, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import readable4 from "readable-stream";
import readable3 from "readable-stream-3";

/** A PassThrough needs no time, only a turn of the event loop. */
const turn = () => sleep(0);

/** Writes a new letter each time, and notes which letters someone has had. */
class Owner {
  written = "";
  had = new Set();
  /** The last chunk that `read()` or the listener gave. */
  last = null;

  constructor(stream) {
    this.stream = stream;
  }

  letter() {
    this.written += "abcde"[this.written.length];
    return this.written.at(-1);
  }

  note = (chunk) => {
    for (const letter of `${chunk}`) this.had.add(letter);
  };

  take = (chunk) => {
    if (chunk !== null) this.note(this.last = chunk);
  };

  putBack() {
    const { last, stream } = this;
    this.last = null;
    if (last === null) return;
    for (const letter of `${last}`) this.had.delete(letter);
    stream.unshift(last);
  }

  /** `write` takes a chunk, and calls back when it can take another. */
  pipe(write) {
    const sink = new Writable({ highWaterMark: 1, write });
    const accept = sink.write.bind(sink);
    sink.write = (chunk) => (this.note(chunk), accept(chunk));
    this.stream.pipe(sink);
  }
}

const STEPS = {
  resume: ({ stream }) => stream.resume(),
  pause: ({ stream }) => stream.pause(),
  write: (owner) => owner.stream.write(owner.letter()),
  wait: turn,
  on: ({ stream, take }) => stream.on("data", take),
  off: ({ stream, take }) => stream.off("data", take),
  read: ({ stream, take }) => take(stream.read()),
  unshift: (owner) => owner.putBack(),
  pipe: (owner) => owner.pipe((_chunk, _encoding, done) => done()),
  "stalled pipe": (owner) => owner.pipe(() => {}),
};

/** What follows a script. "start" is the first read. */
const ENDINGS = [
  ["end", "wait", "start"],
  ["end", "start"],
  ["start", "wait", "end"],
];

function* scriptsUpTo(length, begun = []) {
  if (begun.length) yield begun;
  if (begun.length === length) return;
  for (const name in STEPS) yield* scriptsUpTo(length, [...begun, name]);
}

/** Gives what the reader got, how its loop ended, and what nobody had. */
async function run(stream, wrap, script) {
  const owner = new Owner(stream);
  const reader = wrap(stream);
  let got = "";
  let outcome = "hung";
  const steps = {
    ...STEPS,
    end: () => stream.end(owner.letter()),
    async start() {
      try {
        for await (const chunk of reader) got += chunk;
        outcome = "ended";
      } catch (error) {
        outcome = error.message;
      }
    },
  };
  // Each run begins in a turn of its own, so that others cannot reorder its ticks.
  await turn();
  for (const name of script) {
    const result = steps[name](owner);
    if (name === "wait") await result;
  }
  await turn();
  owner.note(got);
  const { written, had } = owner;
  const lost = [...written].filter((letter) => !had.has(letter)).join("");
  return {
    got,
    outcome,
    lost,
    isWhole: outcome === "ended" && got === written,
  };
}

/** Returns the rule that applies to a script, and whether we kept it. */
async function judge(Stream, wrap, script) {
  const [native, ours] = await Promise.all([
    run(new Stream(), (stream) => stream, script),
    run(new Stream(), wrap, script),
  ]);
  const isRefused = /drained/.test(ours.outcome);
  const [rule, isKept] = native.isWhole
    ? ["all is read", ours.isWhole]
    : native.lost
    ? ["a loss is reported", isRefused || ours.isWhole]
    : [
      "the rest is read, or refused",
      isRefused || (ours.got === native.got && ours.outcome === native.outcome),
    ];
  return { rule, isKept, script: script.join(", "), native, ours };
}

async function checkScripts(Stream, wrap, length) {
  const scripts = [...scriptsUpTo(length)].flatMap((script) =>
    ENDINGS.map((ending) => [...script, ...ending])
  );
  const verdicts = [];
  while (scripts.length) {
    const batch = scripts.splice(0, 1000);
    verdicts.push(
      ...await Promise.all(batch.map((s) => judge(Stream, wrap, s))),
    );
  }
  const rules = new Set(verdicts.map(({ rule }) => rule));
  deepStrictEqual(rules.size, 3, "A rule never applied");
  const broken = verdicts.filter(({ isKept }) => !isKept)
    .sort((a, b) => a.script.length - b.script.length);
  ok(
    !broken.length,
    `${broken.length} of ${verdicts.length} scripts fail, such as ` +
      JSON.stringify(broken[0]),
  );
}

const STREAMS = {
  "the runtime's": PassThrough,
  "readable-stream 4's": readable4.PassThrough,
  "readable-stream 3's": readable3.PassThrough,
};

/** Each takes the library, and rejects if that is at fault. */
export const CASES = Object.fromEntries(
  Object.entries(STREAMS).map(([whose, Stream]) => [
    `we read ${whose} PassThrough as for await does, or report a loss`,
    async ({ AsyncReiterator, multiNthAsync }) => {
      await checkScripts(Stream, (stream) => new AsyncReiterator(stream), 4);
      const all = [0, 1, 2, 3, 4];
      await checkScripts(Stream, (stream) => multiNthAsync(stream, all), 3);
    },
  ]),
);
