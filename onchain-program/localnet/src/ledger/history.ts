import { createHash } from "node:crypto";
import type { Address } from "./accounts.ts";
import type { Execution } from "./svm.ts";
import type { Message } from "./wire.ts";

/** How many transactions are kept. Older ones are forgotten, as on a node with a limited ledger. */
export const HISTORY_LIMIT = 100_000;

/** A transaction in a block. */
export interface Landed extends Execution {
  signature: string;
  messageHash: string;
  /** The transaction's bytes in base64. */
  wire: string;
  /** Its position among all transactions, and among those of its slot. */
  sequence: number;
  index: number;
  slot: number;
  blockTime: number;
  keys: Keys;
  preBalances: bigint[];
  postBalances: bigint[];
}

/** A message's accounts in the order that instructions index them, and those from lookup tables. */
export interface Keys {
  all: Address[];
  loaded: { writable: Address[]; readonly: Address[] };
}

export function hashOf(message: Message): string {
  return createHash("sha256").update(message.bytes).digest("base64");
}

/** The transactions that landed, oldest first. */
export class History {
  private readonly landed: Landed[] = [];
  private readonly bySignature = new Map<string, Landed>();
  private readonly messageHashes = new Set<string>();

  add(transaction: Landed): void {
    this.landed.push(transaction);
    this.bySignature.set(transaction.signature, transaction);
    this.messageHashes.add(transaction.messageHash);
    // Dropping the front of an array is slow, so it is done for many at once.
    if (this.landed.length < HISTORY_LIMIT * 1.1) return;
    for (const forgotten of this.landed.splice(0, this.landed.length - HISTORY_LIMIT)) {
      this.bySignature.delete(forgotten.signature);
      this.messageHashes.delete(forgotten.messageHash);
    }
  }

  get all(): readonly Landed[] {
    return this.landed;
  }

  /** How many ever landed, forgotten ones included. */
  get count(): number {
    return (this.landed.at(-1)?.sequence ?? -1) + 1;
  }

  find(signature: string): Landed | undefined {
    return this.bySignature.get(signature);
  }

  hasProcessed(message: Message): boolean {
    return this.messageHashes.has(hashOf(message));
  }

  *newestFirst(): Generator<Landed> {
    for (let i = this.landed.length - 1; i >= 0; i--) yield this.landed[i] as Landed;
  }
}
