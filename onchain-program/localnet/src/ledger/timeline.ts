import { createHash } from "node:crypto";
import { fromBase58, toBase58 } from "./accounts.ts";

/** How many blocks after its own still accept a blockhash. */
export const BLOCKHASH_LIFETIME = 150;

/** A slot, the wall-clock time at which it began, and the slot duration from then on. */
export interface SlotReference {
  slot: number;
  atMs: number;
  slotMs: number;
}

/** The chain's slot and time. */
export interface ChainTime {
  slot: number;
  unixTime: number;
}

/** The current slot, counted from a reference slot. */
export function slotNow(anchor: SlotReference): number {
  return anchor.slot + Math.floor((Date.now() - anchor.atMs) / anchor.slotMs);
}

/**
 * Slots, time and blockhashes. They are computed from the wall clock when asked for, so an idle
 * node does no work, and neither goes back when the wall clock does. No slot is skipped: the block
 * height is the slot.
 */
export class Timeline {
  private current: ChainTime;

  constructor(
    private readonly genesisHash: string,
    readonly anchor: SlotReference,
    unixTime: number,
    readonly manualClock: boolean,
  ) {
    this.current = { slot: anchor.slot, unixTime };
  }

  /** The slot and time as of the last `catchUp`, so that one request sees one slot. */
  get now(): ChainTime {
    return this.current;
  }

  catchUp(): void {
    const slot = Math.max(this.current.slot, slotNow(this.anchor));
    const wall = this.manualClock ? 0 : Math.floor(Date.now() / 1000);
    this.current = { slot, unixTime: Math.max(this.current.unixTime, wall) };
  }

  endSlot(): void {
    this.current = { ...this.current, slot: this.current.slot + 1 };
  }

  addSeconds(seconds: number): void {
    this.current = { ...this.current, unixTime: this.current.unixTime + seconds };
  }

  /**
   * A blockhash holds its slot, a variant and a digest of both, so none has to be remembered.
   * Variants give one slot many hashes.
   */
  blockhash(slot: number, variant: number): string {
    const label = Buffer.alloc(12);
    label.writeBigUInt64LE(BigInt(slot));
    label.writeUInt32LE(variant >>> 0, 8);
    const digest = createHash("sha256").update(this.genesisHash).update(label).digest();
    return toBase58(Buffer.concat([digest.subarray(0, 20), label]));
  }

  isRecent(blockhash: string): boolean {
    const bytes = fromBase58(blockhash);
    const slot = Number(bytes.readBigUInt64LE(20));
    const age = this.current.slot - slot;
    if (age < 0 || age > BLOCKHASH_LIFETIME) return false;
    return this.blockhash(slot, bytes.readUInt32LE(28)) === blockhash;
  }
}
