import { appendFileSync, existsSync, openSync, readFileSync, renameSync } from "node:fs";
import { closeSync, fsyncSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import type { Account, Address } from "./accounts.ts";
import type { LandedTransaction } from "./history.ts";
import type { SlotReference } from "./timeline.ts";

const FORMAT = 1;
const NEWLINE = 0x0a;

/** The journal's first line. */
export interface Genesis {
  hash: string;
  unixTime: number;
}

/** Any later line: what changed in one step. A null account was closed. */
export interface Entry {
  anchor?: SlotReference;
  unixTime?: number;
  accounts?: [Address, Account | null][];
  transaction?: LandedTransaction;
}

/**
 * The ledger on disk, with one JSON object per line. A transaction and its effects share a line,
 * which is written before the client gets a response, so killing the node loses nothing.
 */
export class Journal {
  private readonly path: string;
  private file: number | undefined;

  constructor(folder: string) {
    this.path = join(folder, "ledger.jsonl");
  }

  /** Calls `visit` for every entry, and returns the genesis, or undefined for a new ledger. */
  replay(visit: (entry: Entry) => void): Genesis | undefined {
    if (!existsSync(this.path)) return undefined;
    const bytes = readFileSync(this.path);
    let end = bytes.indexOf(NEWLINE) + 1;
    const header = this.parse<{ format?: number; genesis?: Genesis }>(bytes.subarray(0, end), 1);
    if ((header.format ?? 0) > FORMAT) {
      throw new Error(
        `${this.path} has format ${header.format}, and this version reads format ${FORMAT}: upgrade ratectl or start with an empty folder.`,
      );
    }
    if (!header.genesis) throw this.damaged(1);
    for (let line = 2, next; (next = bytes.indexOf(NEWLINE, end) + 1) > 0; line++, end = next) {
      visit(this.parse<Entry>(bytes.subarray(end, next), line));
    }
    // A line without a newline was cut off by a crash, and so was never acknowledged.
    if (end < bytes.length) truncateSync(this.path, end);
    return header.genesis;
  }

  /** Replaces the whole journal atomically. Call it before the first `append`. */
  rewrite(genesis: Genesis, entries: Entry[]): void {
    const draft = `${this.path}.new`;
    const file = openSync(draft, "w", 0o600);
    try {
      for (const line of [{ format: FORMAT, genesis }, ...entries])
        appendFileSync(file, format(line));
      fsyncSync(file);
      renameSync(draft, this.path);
    } finally {
      closeSync(file);
      rmSync(draft, { force: true });
    }
  }

  append(entry: Entry): void {
    try {
      appendFileSync((this.file ??= openSync(this.path, "a")), format(entry));
    } catch (error) {
      // Memory is now ahead of the disk, so continuing would show state that a restart would lose.
      console.error(`Cannot write ${this.path}: ${(error as Error).message}`);
      process.exit(1);
    }
  }

  private parse<T extends object>(bytes: Buffer, line: number): T {
    try {
      return Object(JSON.parse(bytes.toString(), revive)) as T;
    } catch {
      throw this.damaged(line);
    }
  }

  private damaged(line: number): Error {
    return new Error(
      `${this.path} is damaged at line ${line}: delete it to start a new ledger, or restore a copy.`,
    );
  }
}

function format(line: object): string {
  return `${JSON.stringify(line, tag)}\n`;
}

/** JSON has neither 64-bit integers nor bytes. `this` holds a Buffer as it was before `toJSON`. */
function tag(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (Buffer.isBuffer(original)) return { base64: original.toString("base64") };
  return typeof value === "bigint" ? { u64: `${value}` } : value;
}

function revive(_key: string, value: { u64?: string; base64?: string } | null): unknown {
  if (value?.u64 !== undefined) return BigInt(value.u64);
  return value?.base64 === undefined ? value : Buffer.from(value.base64, "base64");
}
