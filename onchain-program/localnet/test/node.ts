import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Client } from "./client.ts";

// Every folder and node is cleaned up by a listener of its own.
process.setMaxListeners(0);

/** A folder that is deleted when the tests end. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "localnet-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** The node did not start; the message is what it printed. */
export class StartupError extends Error {}

/** The adapter in a process of its own, started as the sandbox starts it. */
export class Localnet extends Client {
  private constructor(
    readonly port: number,
    private readonly child: ChildProcess,
  ) {
    super(`http://127.0.0.1:${port}`);
  }

  static async start(folder: string, ...options: string[]): Promise<Localnet> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await Localnet.startOn(await freePort(), folder, ...options);
      } catch (error) {
        // The port above a free one may be taken.
        if (attempt === 10 || !/^Port \d+ /.test((error as Error).message)) throw error;
      }
    }
  }

  static async startOn(port: number, folder: string, ...options: string[]): Promise<Localnet> {
    const words = ["--import", "tsx", "src/main.ts", "--port", `${port}`, "--data", folder];
    const child = spawn(process.execPath, [...words, ...options]);
    process.on("exit", () => child.kill("SIGKILL"));
    const errors = text(child.stderr);
    const [first] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
    if (Buffer.isBuffer(first)) return new Localnet(port, child);
    throw first === 1
      ? new StartupError(await errors)
      : new Error(`exit ${first}: ${await errors}`);
  }

  /** Returns the exit code. */
  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    if (this.child.kill(signal)) await once(this.child, "exit");
    return this.child.exitCode;
  }
}
