// The archives are made by the system's tar, whose own listing is the answer.

import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { test } from "./helpers.ts";
import { assertRefuses, run } from "./run_example.ts";

async function tar(cwd, ...args) {
  const { success, stdout, stderr } = await new Deno.Command("tar", {
    args,
    cwd,
    env: { LC_ALL: "C.UTF-8" },
  }).output();
  assert(success, `${Buffer.from(stderr)}`);
  return Buffer.from(stdout);
}

/** Gives `use` a folder with a tree that any format can hold, and a wider one. */
async function withFiles(use) {
  const root = await Deno.makeTempDir();
  const write = async (path, size) => {
    await Deno.mkdir(`${root}/${path}`.replace(/\/[^/]*$/, ""), {
      recursive: true,
    });
    await Deno.writeFile(`${root}/${path}`, new Uint8Array(size).fill(55));
  };
  try {
    for (const size of [0, 1, 512, 513, 200_000]) {
      await write(`short/é ${size}`, size);
    }
    await write(`deep/${"d".repeat(90)}/${"f".repeat(100)}`, 5);
    await write(`long/${"語".repeat(70)}/${"n".repeat(200)}`, 5);
    await write("long/line\nbreak", 1);
    await write("long/codes \x01\x07\b\t\v\f\r\x1b\x7f\x9b \\n", 1);
    await Deno.symlink("t".repeat(150), `${root}/long/link`);
    await Deno.link(`${root}/short/é 513`, `${root}/short/again`);
    using sparse = await Deno.create(`${root}/long/sparse`);
    for (let i = 0; i < 30; i++) {
      await sparse.seek(i * 65_536, Deno.SeekMode.Start);
      await sparse.write(Uint8Array.of(1));
    }
    await use(root);
  } finally {
    await Deno.remove(root, { recursive: true });
  }
}

const list = (input) => run("list_tar", [], { input });

test("list_tar lists each format as tar does", () =>
  withFiles(async (root) => {
    for (
      const args of [
        ["--format=v7", "short"],
        ["--format=ustar", "short", "deep"],
        ["--format=gnu", "--sparse", "long", "deep", "short"],
        [
          "--format=pax",
          "--sparse",
          "--pax-option=comment=x",
          "long",
          "deep",
          "short",
        ],
        ["--gzip", "long", "short"],
        ["--files-from=/dev/null"],
      ]
    ) {
      await tar(root, "-cf", "archive", ...args);
      const expected = {
        code: 0,
        out: `${await tar(root, "-tf", "archive")}`,
        err: "",
      };
      assertEquals(await run("list_tar", [`${root}/archive`]), expected);
      assertEquals(
        await list(await Deno.readFile(`${root}/archive`)),
        expected,
      );
    }
  }));

test("list_tar refuses an archive that is cut off or damaged", () =>
  withFiles(async (root) => {
    const whole = await tar(root, "-cf", "-", "short/é 513", "short/é 1");
    for (const length of [512, 700, 1536, 1600, 2560, 3072]) {
      assertRefuses(
        await list(whole.subarray(0, length)),
        `byte ${length}: it is cut off`,
      );
    }
    for (const cut of [-1, 20]) {
      assertRefuses(await list(gzipSync(whole).subarray(0, cut)), "gzip");
    }
    whole[1536] ^= 1;
    assertRefuses(await list(whole), "byte 1536: a header is damaged");
  }));

test("list_tar refuses a foreign file", async () => {
  const late = Buffer.concat([Buffer.alloc(32_768), Buffer.from("CD001")]);
  for (
    const input of ["", "text", "text".repeat(999), gzipSync("text"), late]
  ) {
    assertRefuses(await list(input), "not a tar archive");
  }
  assertRefuses(await run("list_tar", ["missing"]), "missing");
  assertRefuses(await run("list_tar", ["a", "b"]), "Usage");
});
