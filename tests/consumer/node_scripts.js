// Lets `for await` judge how we read a Node stream. Before the wrapping, and
// between that and the first read, the stream's owner runs every short script of
// the steps below.

import { deepStrictEqual, ok } from "node:assert";
import { PassThrough, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import readable4 from "readable-stream";
import readable3 from "readable-stream-3";

/** A PassThrough needs no time, only a turn of the event loop. */
const turn = () => sleep(0);

const LETTERS = "abcdef";

/** Writes a new letter each time, and notes which letters someone has had. */
class Owner {
  written = "";
  had = new Set();
  /** How many chunks someone was handed. */
  handed = 0;
  /** The last chunk that `read()` or the listener gave. */
  last = null;
  /** Whether the owner has called `end()`. */
  isDone = false;
  /** Whether the stream has emitted "end". */
  hasEnded = false;

  constructor(stream) {
    this.stream = stream.on("end", () => this.hasEnded = true);
  }

  write() {
    if (this.isDone) return;
    this.written += LETTERS[this.written.length];
    this.stream.write(this.written.at(-1));
  }

  end() {
    if (!this.isDone) this.stream.end();
    this.isDone = true;
  }

  /** How many letters have left the stream. */
  gone() {
    const { readableLength, writableLength } = this.stream;
    return this.written.length - readableLength - writableLength;
  }

  note = (chunk) => {
    this.handed++;
    for (const letter of `${chunk}`) this.had.add(letter);
  };

  take = (chunk) => {
    if (chunk !== null) this.note(this.last = chunk);
  };

  putBack() {
    const { last, stream } = this;
    this.last = null;
    if (last === null || this.hasEnded) return;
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
  write: (owner) => owner.write(),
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
  ["write", "end", "wait", "start"],
  ["write", "end", "start"],
  ["start", "wait", "write", "end"],
];
const EMPTY_ENDINGS = ENDINGS.map((ending) =>
  ending.filter((name) => name !== "write")
);

/** Ways to take a header before the wrapping, which need a longer script. */
const HEADERS = [
  ["write", "on", "wait", "off"],
  ["write", "on", "wait", "pause"],
  ["write", "resume", "wait"],
  ["write", "read", "resume", "wait"],
  ["write", "end", "on", "wait"],
];

function* scriptsUpTo(length, names = Object.keys(STEPS), begun = []) {
  yield begun;
  if (begun.length === length) return;
  for (const name of names) yield* scriptsUpTo(length, names, [...begun, name]);
}

/** Scripts of `length` steps after the wrapping, and shorter ones around it. */
function* scriptsFor(length) {
  function* ended(script, endings = [...ENDINGS, ...EMPTY_ENDINGS]) {
    for (const ending of endings) yield [...script, ...ending];
  }
  for (const after of scriptsUpTo(length)) {
    if (after.length === length) yield* ended(["wrap", ...after], ENDINGS);
  }
  for (
    const before of scriptsUpTo(length - 1, [...Object.keys(STEPS), "end"])
  ) {
    for (const after of scriptsUpTo(length - 1 - before.length)) {
      yield* ended([...before, "wrap", ...after]);
    }
  }
  for (const header of HEADERS) {
    for (const after of scriptsUpTo(2)) {
      yield* ended([...header, "wrap", ...after]);
    }
  }
}

/** Gives what the reader got, how its loop ended, and what it could have seen. */
async function run(stream, wrap, script) {
  const owner = new Owner(stream);
  let reader;
  let got = "";
  let outcome = "hung";
  let lostEarlier = 0;
  let isWatched = false;
  let mayRefuse = false;
  const steps = {
    ...STEPS,
    end: () => owner.end(),
    wrap() {
      reader = wrap(stream);
      isWatched = true;
      lostEarlier = owner.gone() - owner.had.size;
      mayRefuse = owner.hasEnded && owner.gone() > 0;
    },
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
    const [gone, handed] = [owner.gone(), owner.handed];
    const result = steps[name](owner);
    if (name === "wait") await result;
    if (name === "start") isWatched = false;
    const hasFlowed = owner.gone() > gone || owner.handed > handed;
    if (isWatched && hasFlowed) mayRefuse = true;
  }
  await turn();
  owner.note(got);
  const { written, had } = owner;
  return {
    got,
    outcome,
    mayRefuse,
    hasLoss: written.length - had.size > lostEarlier,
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
  const isAlike = ours.got === native.got && ours.outcome === native.outcome;
  const [rule, isKept] = native.isWhole
    ? ["all is read", ours.isWhole]
    : native.hasLoss
    ? ["a loss after the wrapping is reported", isRefused || ours.isWhole]
    : native.mayRefuse
    ? ["the rest is read, or refused", isRefused || isAlike]
    : ["what left earlier is no reason to refuse", isAlike];
  return { rule, isKept, script: script.join(", "), native, ours };
}

async function checkScripts(Stream, wrap, length) {
  const scripts = [...scriptsFor(length)];
  const verdicts = [];
  while (scripts.length) {
    const batch = scripts.splice(0, 1000);
    verdicts.push(
      ...await Promise.all(batch.map((s) => judge(Stream, wrap, s))),
    );
  }
  const rules = new Set(verdicts.map(({ rule }) => rule));
  deepStrictEqual(rules.size, 4, "A rule never applied");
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
      const all = Array.from(LETTERS, (_, i) => i);
      await checkScripts(Stream, (stream) => multiNthAsync(stream, all), 3);
    },
  ]),
);
