// Runs a script in headless Chromium, from a page on loopback that forbids eval.

import { scratch } from "./shell.ts";

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Chromium will not start as root with its sandbox on.
  ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
];

/** Serves `folder`, and returns what `script` posts to /result. */
export async function runInBrowser(
  folder: string,
  script: string,
): Promise<string> {
  const { promise, resolve, reject } = Promise.withResolvers<string>();
  const respond = (body: string, type: string) =>
    new Response(body, {
      headers: {
        "content-type": type,
        "content-security-policy": "default-src 'self'",
      },
    });

  await using server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, async (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === "/result") resolve(await request.text());
    return pathname.endsWith(".js")
      ? respond(await Deno.readTextFile(folder + pathname), "text/javascript")
      : respond(`<script type="module" src="${script}"></script>`, "text/html");
  });

  using profile = scratch();
  const browser = new Deno.Command(Deno.env.get("CHROMIUM") ?? "chromium", {
    args: [
      ...FLAGS,
      `--user-data-dir=${profile.path}`,
      `http://127.0.0.1:${server.addr.port}/`,
    ],
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  // The pipes close only when every helper process has left the profile.
  const exited = browser.output();
  const timer = setTimeout(
    () => reject(new Error("The page gave no result")),
    60_000,
  );
  try {
    return await promise;
  } finally {
    clearTimeout(timer);
    browser.kill();
    await exited;
  }
}
