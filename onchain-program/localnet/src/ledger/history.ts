import { createHash } from "node:crypto";
import type { Address } from "./accounts.ts";
import type { Execution } from "./svm.ts";
import type { Message } from "./wire.ts";

/** How many transactions are kept. Older ones are dropped, as on a node with a limited ledger. */
export const HISTORY_LIMIT = 100_000;

/** A transaction in a block. */
export interface LandedTransaction extends Execution {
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
  private readonly landed: LandedTransaction[] = [];
  private readonly bySignature = new Map<string, LandedTransaction>();
  private readonly messageHashes = new Set<string>();

  add(transaction: LandedTransaction): void {
    this.landed.push(transaction);
    this.bySignature.set(transaction.signature, transaction);
    this.messageHashes.add(transaction.messageHash);
    // Removing from the front of an array is slow, so it is done in batches.
    if (this.landed.length < HISTORY_LIMIT * 1.1) return;
    for (const evicted of this.landed.splice(0, this.landed.length - HISTORY_LIMIT)) {
      this.bySignature.delete(evicted.signature);
      this.messageHashes.delete(evicted.messageHash);
    }
  }

  get all(): readonly LandedTransaction[] {
    return this.landed;
  }

  /** The total number of transactions that landed, including those that are no longer kept. */
  get count(): number {
    return (this.landed.at(-1)?.sequence ?? -1) + 1;
  }

  find(signature: string): LandedTransaction | undefined {
    return this.bySignature.get(signature);
  }

  hasProcessed(message: Message): boolean {
    return this.messageHashes.has(hashOf(message));
  }

  *newestFirst(): Generator<LandedTransaction> {
    for (let i = this.landed.length - 1; i >= 0; i--) yield this.landed[i] as LandedTransaction;
  }
}
