// Runs a script in a headless browser, from a page on loopback that forbids eval.

import { run, scratch } from "./shell.ts";

export interface Browser {
  /** The environment variable that can name its command. */
  variable: string;
  /** The commands that are tried otherwise. */
  commands: string[];
  /** Sets up an empty folder as its profile, and returns its flags. */
  prepare(profile: string): string[];
}

const CHROMIUM: Browser = {
  variable: "CHROMIUM",
  commands: ["chromium"],
  prepare: (profile) => [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    // Chromium will not start as root with its sandbox on.
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
    `--user-data-dir=${profile}`,
  ],
};

/** All but the last are there to stop updates, telemetry and other calls home. */
const FIREFOX_PREFERENCES = {
  "app.normandy.enabled": false,
  "app.update.auto": false,
  "app.update.disabledForTesting": true,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.unified": false,
  // Some services have no switch. The page is loaded by address, not by name.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  // On a full stack, code from the optimising compiler can skip a `catch`, in any
  // program. The page tries a read at each depth, so it would fail at random.
  "javascript.options.ion": false,
};

const FIREFOX: Browser = {
  variable: "FIREFOX",
  commands: ["firefox-esr", "firefox"],
  prepare(profile) {
    const lines = Object.entries(FIREFOX_PREFERENCES)
      .map(([name, value]) => `user_pref("${name}", ${value});\n`);
    Deno.writeTextFileSync(`${profile}/user.js`, lines.join(""));
    return ["--no-remote", "--profile", profile];
  },
};

export interface InstalledBrowser extends Browser {
  command: string;
  version: string;
}

/** Finds Chromium and Firefox. Throws if either is missing. */
export function findBrowsers(): Promise<InstalledBrowser[]> {
  return Promise.all([CHROMIUM, FIREFOX].map(async (browser) => {
    const chosen = Deno.env.get(browser.variable);
    const commands = chosen ? [chosen] : browser.commands;
    for (const command of commands) {
      try {
        const version = (await run([command, "--version"])).trim();
        return { ...browser, command, version };
      } catch (error) {
        if (!(error instanceof Deno.errors.NotFound)) throw error;
      }
    }
    throw new Error(
      `Cannot find ${commands.join(" or ")}: ` +
        `install it, or set ${browser.variable} to its path`,
    );
  }));
}

/** Serves `folder`, and returns what `script` posts to /result. */
export async function runInBrowser(
  browser: InstalledBrowser,
  folder: string,
  script: string,
): Promise<string> {
  const { promise, resolve } = Promise.withResolvers<string | undefined>();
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
  const child = new Deno.Command(browser.command, {
    args: [
      "--headless",
      ...browser.prepare(profile.path),
      `http://127.0.0.1:${server.addr.port}/`,
    ],
    // Firefox writes to the home folder even when it is given a profile.
    env: { HOME: profile.path },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  // The pipes close only when every helper process has left the profile.
  const exited = child.output();
  const timer = setTimeout(() => resolve(undefined), 60_000);
  const result = await Promise.race([promise, child.status.then(() => {})]);
  clearTimeout(timer);
  await child[Symbol.asyncDispose]();
  const log = new TextDecoder().decode((await exited).stderr);
  if (result !== undefined) return result;
  throw new Error(`The page gave no result in ${browser.version}\n${log}`);
}
