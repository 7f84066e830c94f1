import { once } from "node:events";
import { mkdirSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";

const LOCK = "lock.sock";

/**
 * Creates the data folder and keeps a second node out of it, since two would interleave their
 * journals. Node has no file locks; a Unix socket stops answering when its owner dies, as a lock
 * would.
 */
export async function claimFolder(folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // A socket's path may have about 100 bytes, so it is named from inside the folder.
  process.chdir(folder);
  if (await answers()) {
    throw new Error(`Another node is using ${folder}: stop it or choose another --data folder.`);
  }
  rmSync(LOCK, { force: true });
  await once(createServer((visitor) => visitor.destroy()).listen(LOCK), "listening");
  process.on("exit", () => rmSync(LOCK, { force: true }));
}

function answers(): Promise<boolean> {
  return new Promise((resolve) => {
    connect(LOCK)
      .on("connect", () => resolve(true))
      .on("error", () => resolve(false));
  });
}
