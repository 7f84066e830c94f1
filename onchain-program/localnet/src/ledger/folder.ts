import { once } from "node:events";
import { mkdirSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";

const LOCK = "lock.sock";

/**
 * Creates and locks the data folder, since two nodes would interleave their journals. Node.js has
 * no file locks, so a Unix socket is the lock: it stops accepting connections when its owner dies.
 */
export async function lockFolder(folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // A socket's path is limited to about 100 bytes, so use a path relative to the folder.
  process.chdir(folder);
  if (await isLocked()) {
    throw new Error(`Another node is using ${folder}: stop it or choose another --data folder.`);
  }
  rmSync(LOCK, { force: true });
  await once(createServer((socket) => socket.destroy()).listen(LOCK), "listening");
  process.on("exit", () => rmSync(LOCK, { force: true }));
}

function isLocked(): Promise<boolean> {
  return new Promise((resolve) => {
    connect(LOCK)
      .on("connect", () => resolve(true))
      .on("error", () => resolve(false));
  });
}
