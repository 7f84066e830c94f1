import { createServer, type Server } from "node:http";
import { WebSocketServer } from "ws";
import type { Ledger } from "../ledger/ledger.ts";
import { MAX_REQUEST_BYTES } from "./http.ts";
import { answer } from "./protocol.ts";
import { Subscriptions } from "./subscriptions.ts";

export function websocketServer(ledger: Ledger): Server {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES });
  // Each subscription adds a listener, so there is no sensible maximum.
  ledger.setMaxListeners(0);
  return createServer((_, response) => response.writeHead(426).end()).on(
    "upgrade",
    (request, stream, head) =>
      sockets.handleUpgrade(request, stream, head, (socket) => {
        const subscriptions = new Subscriptions(ledger, (text) => socket.send(text));
        const methods = subscriptions.methods();
        socket.on("message", (data: Buffer) => {
          const response = answer(methods, data.toString());
          if (response) socket.send(response);
        });
        socket.on("error", () => socket.terminate());
        socket.on("close", () => subscriptions.endAll());
      }),
  );
}
