// The answer is the listing of GNU tar. It also makes the archives, except for
// those that imitate other tools.

import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { test } from "../helpers.ts";
import { assertRefuses, run } from "../run_example.ts";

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

/** One header and its body. Text is taken as Latin-1, a byte for each letter. */
function entry(name, kind = "0", body = "", Bytes = Uint8Array) {
  const bytes = Buffer.alloc(512 + Math.ceil(body.length / 512) * 512);
  const put = (at, text) => bytes.write(text, at, "latin1");
  put(0, name);
  put(124, body.length.toString(8).padStart(11, "0"));
  put(148, `${" ".repeat(8)}${kind}`);
  put(257, "ustar\x0000");
  const sum = Bytes.from(bytes).reduce((a, b) => a + b);
  put(148, `${sum.toString(8).padStart(6, "0")}\0`);
  put(512, body);
  return bytes;
}

/** A pax header with one record, of 10 to 99 bytes. */
const pax = (kind, record) =>
  entry("pax", kind, `${record.length + 4} ${record}\n`);

const LONG = entry("././@LongLink", "L", "long\0");

const FOREIGN = {
  "a signed checksum": [entry("\xc3\xa9", "0", "", Int8Array)],
  "names that are not UTF-8": [
    entry("caf\xe9"),
    entry("\xc3\xa9\xc3 \xe8\xaa \xc0\xaf \xed\xa0\x80 \xc3\xa9\xa9"),
    pax("x", "path=pax\xe9"),
    entry("a"),
    entry("././@LongLink", "L", "long\xe9\0"),
    entry("b"),
  ],
  "names that a decoder would change": [
    entry("\xef\xbb\xbfmark"),
    entry("\xef\xbf\xbd \xf0\x9f\x98\x80 \xe2\x80\xa8 \xef\xbf\xbf"),
  ],
  "a Solaris header": [pax("X", "path=sun"), entry("a"), entry("b")],
  "a global path": [
    ...[pax("g", "path=all"), entry("a"), LONG, entry("b")],
    ...[pax("x", "path=own"), entry("c"), entry("d")],
    ...[pax("g", "comment=none"), entry("e")],
  ],
  "pax headers in a row": [
    ...[pax("x", "path=first"), pax("x", "comment=last"), entry("a")],
    ...[pax("x", "size=99999"), pax("X", "path=last"), entry("b")],
    ...[pax("x", "path=own"), LONG, entry("c")],
    ...[LONG, pax("x", "comment=none"), entry("d")],
  ],
};

for (const [name, entries] of Object.entries(FOREIGN)) {
  test(`list_tar lists ${name} as tar does`, async () => {
    const path = await Deno.makeTempFile();
    try {
      const archive = Buffer.concat([...entries, Buffer.alloc(1024)]);
      await Deno.writeFile(path, archive);
      const out = `${await tar(undefined, "-tf", path)}`;
      assertEquals(await list(archive), { code: 0, out, err: "" });
    } finally {
      await Deno.remove(path);
    }
  });
}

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
