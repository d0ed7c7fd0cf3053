import { once } from "node:events";

/** Gives `use` the port of a server on loopback, and then cuts its sockets off. */
export async function serving(server, use) {
  const sockets = [];
  // A client that hangs up early resets its socket, which is no fault here.
  server.on("connection", (far) => sockets.push(far.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await use(server.address().port);
  } finally {
    for (const socket of sockets) socket.destroy();
    await new Promise((resolve) => server.close(resolve));
  }
}
