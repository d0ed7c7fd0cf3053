import { assertEquals } from "@std/assert";
import {
  AsyncReiterator,
  memo,
  multiNth,
  multiNthAsync,
  reiterate,
  Reiterator,
} from "../../mod.ts";
import { test } from "../helpers.ts";

const NAMES = "type prefix capacity limit history oldest order signal".split(
  " ",
);

const USERS = {
  "memo of an iterable": (options) => memo("ab", options),
  "memo of a rule": (options) => memo((n) => "ab"[n], options).slice(0, 2),
  reiterate: (options) => reiterate("ab", options),
  Reiterator: (options) => new Reiterator("ab", options),
  AsyncReiterator: (options) => new AsyncReiterator("ab", options),
  fromChunks: (options) => Reiterator.fromChunks([["a", "b"]], options),
  "async fromChunks": (options) =>
    AsyncReiterator.fromChunks([["a", "b"]], options),
  multiNth: (options) => multiNth("ab", [0, 1], options),
  multiNthAsync: (options) => multiNthAsync("ab", [0, 1], options),
};

for (const [user, use] of Object.entries(USERS)) {
  test(`${user}: an option that is undefined is absent`, async () => {
    for (const name of NAMES) {
      const values = await Array.fromAsync(use({ [name]: undefined }));
      assertEquals(values, ["a", "b"], name);
    }
  });
}
