import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Node {
  url: string;
  stop(): Promise<void>;
}

/** The node in RATECTL_TEST_RPC_URL, or else a localnet of our own. */
export async function startNode(): Promise<Node> {
  const url = process.env.RATECTL_TEST_RPC_URL;
  if (url) return { url, stop: async () => {} };
  // The websocket's port, one higher, may be taken.
  for (let attempt = 0; attempt < 5; attempt++) {
    const node = await startLocalnet(await freePort());
    if (node) return node;
  }
  throw new Error("localnet did not start; see its error output above");
}

async function startLocalnet(port: number): Promise<Node | undefined> {
  const data = mkdtempSync(join(tmpdir(), "ratectl-anchor-"));
  const child = spawn(
    process.execPath,
    ["--import", "tsx", "src/main.ts", "--port", `${port}`, "--data", data],
    {
      cwd: new URL("../../localnet", import.meta.url),
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  const ended = once(child, "exit").then(() => rmSync(data, { recursive: true }));
  const listening = await Promise.race([once(child.stdout, "data"), ended]);
  if (!listening) return undefined;
  return {
    url: `http://127.0.0.1:${port}`,
    stop() {
      child.kill();
      return ended;
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
