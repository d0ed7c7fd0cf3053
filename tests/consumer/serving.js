import { once } from "node:events";

/** Gives `use` the address of a server on loopback. Its sockets must then close. */
export async function listening(server, use) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await use({ host: "127.0.0.1", port: server.address().port });
  } finally {
    await new Promise((resolve) => server.close(resolve));
  }
}

/** Gives `use` the port of such a server, and then cuts its sockets off. */
export function serving(server, use) {
  const sockets = [];
  // A client that hangs up early resets its socket, which is no fault here.
  server.on("connection", (far) => sockets.push(far.on("error", () => {})));
  return listening(server, async ({ port }) => {
    try {
      await use(port);
    } finally {
      for (const socket of sockets) socket.destroy();
    }
  });
}
