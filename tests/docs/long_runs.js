// The example of a long run, really stopped part-way. Each case takes the command
// that starts a runtime.

import { deepStrictEqual, match, ok } from "node:assert";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, scratch } from "../../scripts/shell.ts";

/** No machine gets this far before a signal arrives. */
const NEVER = 1e12;

/** What the example must print for `steps`, from a loop over plain variables. */
function expected(steps) {
  const last = Math.max(...steps);
  const values = new Map();
  for (let n = 0, a = 0, b = 0; n <= last; n++) {
    if (steps.includes(n)) values.set(n, a);
    const next = 1 - 1.4 * b * b + 0.3 * a;
    a = b;
    b = next;
  }
  return steps.map((n) => `Step ${n}: ${values.get(n)}\n`).join("");
}

/** Once the progress bar has appeared, `signal` is sent, or called with the child. */
async function start(command, args, signal, script = "examples/long_run.ts") {
  const child = new Deno.Command(command[0], {
    args: [...command.slice(1), script, ...args.map(String)],
    cwd: ROOT,
    env: { NO_COLOR: "1" },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const printed = new Response(child.stdout).text();
  let err = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    err += text;
    if (!signal || !err.includes("%")) continue;
    if (typeof signal === "string") child.kill(signal);
    else await signal(child);
    signal = undefined;
  }
  return { code: (await child.status).code, out: await printed, err };
}

/** Gives a case the path of a file that does not exist yet. */
const inFolder = (check) => async (command) => {
  using folder = scratch();
  const path = `${folder.path}/run.json`;
  await check(
    (steps, ...rest) => start(command, [path, ...steps], ...rest),
    path,
  );
  deepStrictEqual([...Deno.readDirSync(folder.path)].length, 1);
};

const evaluatedIn = (path) =>
  JSON.parse(Deno.readTextFileSync(path)).snapshot.evaluated;

/** Waits until the file has more than the two steps that a run starts with. */
async function progressIn(path) {
  for (let turn = 0; evaluatedIn(path) <= 2; turn++) {
    ok(turn < 600, "Nothing was saved");
    await sleep(50);
  }
}

export const LONG_RUNS = {
  "a run that is stopped by each signal goes on, and then reads any step at once":
    inFolder(async (run) => {
      let last = 1;
      for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
        const { code, out, err } = await run([NEVER], signal);
        deepStrictEqual([code, out], [130, ""]);
        match(err, new RegExp(`^Computing from step ${last + 1}\\.`));
        const reached = +/Saved up to step (\d+)/.exec(err)[1];
        ok(reached > last);
        last = reached;
      }
      const steps = [last + 70_000, 0, 3, 500_000, last, last + 1];
      const ended = await run(steps);
      deepStrictEqual([ended.code, ended.out], [0, expected(steps)]);
      match(ended.err, /\[#{40}\] 100%/);
      deepStrictEqual(await run(steps), { ...ended, err: "" });
    }),

  "a kill loses no earlier save": inFolder(async (run) => {
    const { out } = await run([99_999]);
    await run([NEVER], "SIGKILL");
    deepStrictEqual(await run([99_999]), { code: 0, out, err: "" });
  }),

  "a run that is killed has saved by itself": inFolder(async (run, path) => {
    await run(
      [NEVER],
      (child) => progressIn(path).finally(() => child.kill("SIGKILL")),
    );
    deepStrictEqual(await run([9]), { code: 0, out: expected([9]), err: "" });
  }),

  "a run whose terminal closes saves": async (command) => {
    using folder = scratch();
    const path = `${folder.path}/run.json`;
    const words = [...command, "examples/long_run.ts", path, NEVER];
    const terminal = new Deno.Command("script", {
      args: ["-qc", `exec '${words.join("' '")}'`, "/dev/null"],
      cwd: ROOT,
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    for await (const bytes of terminal.stdout) {
      if (bytes.includes("%".charCodeAt(0))) terminal.kill("SIGKILL");
    }
    await Promise.all([terminal.status, terminal.stdin.close()]);
    await progressIn(path);
  },

  "a file that another run has taken further is not replaced": inFolder(
    async (run, path) => {
      const last = 200_000_000;
      await run([NEVER], async (slow) => {
        slow.kill("SIGSTOP");
        await run([last]);
        slow.kill("SIGINT");
        slow.kill("SIGCONT");
        await slow.status;
      });
      ok(evaluatedIn(path) > last);
    },
  ),

  "a save follows a symbolic link, and keeps the file's mode": async (
    command,
  ) => {
    using folder = scratch();
    const [link, file] = ["link", "file"].map((x) => `${folder.path}/${x}`);
    Deno.symlinkSync("file", link);
    await start(command, [link, 9]);
    for (const mode of [0o600, 0o666]) {
      Deno.chmodSync(file, mode);
      await start(command, [link, mode]);
      deepStrictEqual(
        [Deno.readLinkSync(link), evaluatedIn(file), Deno.statSync(file).mode],
        ["file", mode + 1, 0o100000 | mode],
      );
    }
  },

  "a save never writes into the old file": inFolder(async (run, path) => {
    await run([9]);
    using old = Deno.openSync(path);
    const { size } = old.statSync();
    await run([99_999]);
    ok(Deno.statSync(path).size > size);
    deepStrictEqual(old.statSync().size, size);
  }),

  "a file may be formatted, reordered and given a byte order mark": inFolder(
    async (run, path) => {
      const { out } = await run([999]);
      const { snapshot } = JSON.parse(Deno.readTextFileSync(path));
      const reversed = Object.fromEntries(Object.entries(snapshot).reverse());
      const text = JSON.stringify({ snapshot: reversed }, null, 2);
      Deno.writeTextFileSync(path, `\ufeff${text}`);
      deepStrictEqual(await run([999]), { code: 0, out, err: "" });
    },
  ),

  "a damaged file is refused by its cause, and left as it is": inFolder(
    async (run, path) => {
      await run([99_999]);
      const text = Deno.readTextFileSync(path);
      for (
        const [damaged, cause] of [
          [text.slice(0, 99), /cut short/],
          ["", /cut short/],
          ["null", /has no snapshot/],
          [text.replace("[0,0]", "[0]"), /do not match its checksum/],
          [text.replace('"version":2', '"version":3'), /its version is 3/],
          [text.replace("[0,0]", "[0,1]"), /do not match its checksum/],
        ]
      ) {
        Deno.writeTextFileSync(path, damaged);
        const { code, out, err } = await run([200_000]);
        match(err, cause);
        deepStrictEqual([code, out, err.split("\n").length], [1, "", 2]);
        deepStrictEqual(Deno.readTextFileSync(path), damaged);
      }
    },
  ),

  "a run with another rule is refused, and leaves the file as it is": inFolder(
    async (run, path) => {
      await run([99_999]);
      const text = Deno.readTextFileSync(path);
      using folder = scratch();
      const edited = `${folder.path}/edited.mts`;
      Deno.writeTextFileSync(
        edited,
        Deno.readTextFileSync(`${ROOT}/examples/long_run.ts`)
          .replace("1.4 *", "1.39 *").replace("../mod.ts", `${ROOT}/mod.ts`),
      );
      const { code, out, err } = await run([200_000], undefined, edited);
      match(err, /another rule/);
      deepStrictEqual([code, out, Deno.readTextFileSync(path)], [1, "", text]);
    },
  ),

  "a file with a snapshot of version 1 goes on": inFolder(async (run, path) => {
    Deno.copyFileSync(`${ROOT}/tests/snapshot/version_1/long_run.json`, path);
    const steps = [5, 40_000, 65_545, 70_000];
    const { code, out, err } = await run(steps);
    match(err, /^Computing from step 65546\./);
    deepStrictEqual([code, out], [0, expected(steps)]);
  }),

  "a bad step or folder is refused before any work": async (command) => {
    using folder = scratch();
    for (
      const [args, cause] of [
        [[], /^Usage/],
        [[`${folder.path}/run.json`, "1e3"], /^Cannot use "1e3"/],
        [[`${folder.path}/missing/run.json`], /^ENOENT/],
      ]
    ) {
      const { code, err } = await start(command, args);
      match(err, cause);
      deepStrictEqual([code, [...Deno.readDirSync(folder.path)]], [1, []]);
    }
  },
};
