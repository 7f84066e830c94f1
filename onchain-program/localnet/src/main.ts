import { once } from "node:events";
import type { Server } from "node:http";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { lockFolder } from "./ledger/folder.ts";
import { Ledger } from "./ledger/ledger.ts";
import { httpServer } from "./rpc/http.ts";
import { methods } from "./rpc/methods.ts";
import { websocketServer } from "./rpc/websocket.ts";

const HOST = "127.0.0.1";

function readOptions() {
  const { values } = parseArgs({
    options: {
      port: { type: "string" },
      data: { type: "string" },
      "slot-ms": { type: "string", default: "400" },
      "manual-clock": { type: "boolean", default: false },
    },
  });
  if (!values.data) throw new Error("Give the ledger's folder with --data DIR.");
  return {
    // The websocket takes the next port.
    port: wholeNumber("--port", values.port, 65_534),
    folder: resolve(values.data),
    slotMs: wholeNumber("--slot-ms", values["slot-ms"], 3_600_000),
    manualClock: values["manual-clock"],
  };
}

function wholeNumber(option: string, text: string | undefined, max: number): number {
  const value = /^\d+$/.test(text ?? "") ? Number(text) : 0;
  if (value < 1 || value > max) throw new Error(`${option} takes a number from 1 to ${max}.`);
  return value;
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new Error(`Port ${port} on ${HOST} is in use: free it or choose another --port.`);
  }
}

try {
  const options = readOptions();
  // Every change is in the journal before it is acknowledged, so there is nothing to flush.
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => process.exit(0));
  await lockFolder(options.folder);
  const ledger = new Ledger(options);
  // HTTP comes last, so that an answer to getHealth means that both ports are open.
  await listen(websocketServer(ledger), options.port + 1);
  await listen(httpServer(methods(ledger)), options.port);
  console.log(`Listening on http://${HOST}:${options.port} and ws://${HOST}:${options.port + 1}`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
