import { EventEmitter } from "node:events";
import {
  isProgramData,
  LOOKUP_TABLE_PROGRAM,
  sameAccount,
  type Account,
  type Address,
} from "./accounts.ts";
import type { TransactionError } from "./errors.ts";
import { Faucet } from "./faucet.ts";
import { hashOf, type History, type Keys, type LandedTransaction } from "./history.ts";
import { Journal, type Genesis } from "./journal.ts";
import { restore } from "./restore.ts";
import * as runtime from "./runtime.ts";
import { SLOTS_PER_EPOCH, Svm, type Simulation } from "./svm.ts";
import { BLOCKHASH_LIFETIME, Timeline } from "./timeline.ts";
import type { Transaction } from "./wire.ts";

const SLOT_HASHES_KEPT = 512;

export interface LedgerOptions {
  folder: string;
  slotMs: number;
  manualClock: boolean;
}

export type Changes = [Address, Account | null][];

/** The chain: LiteSVM with slots, a clock, history and a journal. A block is final at once. */
export class Ledger extends EventEmitter<{ landed: [LandedTransaction, Changes] }> {
  readonly svm = new Svm();
  readonly genesis: Genesis;
  readonly faucet: Faucet;
  readonly history: History;
  readonly timeline: Timeline;
  private readonly journal: Journal;

  constructor({ folder, slotMs, manualClock }: LedgerOptions) {
    super();
    this.journal = new Journal(folder);
    const { genesis, accounts, history, anchor, unixTime } = restore(this.journal, slotMs);
    this.genesis = genesis;
    this.faucet = new Faucet(genesis.hash);
    this.history = history;
    this.timeline = new Timeline(genesis.hash, anchor, unixTime, manualClock);
    this.catchUp();
    // A program is compiled as it is set, from a ProgramData account that must be there already.
    for (const programs of [false, true]) {
      for (const [address, account] of accounts) {
        if ((account?.executable ?? false) === programs) this.svm.setAccount(address, account);
      }
    }
  }

  get slot(): number {
    return this.timeline.now.slot;
  }

  /** Advances the slot and the clock to the current time. */
  catchUp(): void {
    this.timeline.catchUp();
    const { slot, unixTime } = this.timeline.now;
    this.svm.setClock(slot, unixTime, this.timeOf(slot - (slot % SLOTS_PER_EPOCH)));
  }

  /** Estimates the time of a past slot from the current slot duration. */
  timeOf(slot: number): number {
    const { now, anchor, manualClock } = this.timeline;
    const age = manualClock ? 0 : Math.floor(((now.slot - slot) * anchor.slotMs) / 1000);
    return Math.max(this.genesis.unixTime, now.unixTime - age);
  }

  advanceClock(seconds: number): number {
    this.timeline.addSeconds(seconds);
    const { unixTime } = this.timeline.now;
    this.journal.append({ unixTime });
    return unixTime;
  }

  /**
   * On a cluster, a client that waits for a confirmation always sees a new blockhash afterwards,
   * and SlotReference relies on it to send one instruction twice. So every transaction changes it here.
   */
  latestBlockhash(): { blockhash: string; lastValidBlockHeight: number } {
    return {
      blockhash: this.timeline.blockhash(this.slot, this.history.count),
      lastValidBlockHeight: this.slot + BLOCKHASH_LIFETIME,
    };
  }

  simulate(transaction: Transaction, signatures: boolean): Simulation {
    const { message } = transaction;
    const nonce = !this.timeline.isRecent(message.recentBlockhash);
    this.provideSlotHashes(message.accountKeys);
    const result = this.svm.simulate(transaction, { signatures, nonce });
    const refused = result.err === "SignatureFailure" || result.err === "BlockhashNotFound";
    if (!refused && this.history.hasProcessed(message))
      return rejectedSimulation("AlreadyProcessed");
    return runtime.withExactError(this.svm, message, result);
  }

  /** Puts the transaction in a block, or silently drops it if a leader would. */
  process(transaction: Transaction, keys: Keys): void {
    const { message } = transaction;
    if (this.history.hasProcessed(message)) return;
    const nonce = !this.timeline.isRecent(message.recentBlockhash);
    const payer = keys.all[0] as Address;
    const writable = runtime.writableKeys(message, keys);
    const before = writable.map((address) => this.svm.account(address));
    const preBalances = this.balances(keys);

    this.provideSlotHashes(message.accountKeys);
    const executed = this.svm.execute(transaction, { signatures: true, nonce });
    const result = runtime.withExactError(this.svm, message, executed);
    if (runtime.failedToLoad(result)) runtime.chargeFee(this.svm, payer, result.fee);
    if (result.err && this.svm.balance(payer) === preBalances[0]) return;
    if (result.err && nonce) runtime.advanceNonce(this.svm, message, keys);

    const previous = this.history.all.at(-1);
    const landed: LandedTransaction = {
      ...result,
      signature: transaction.signatures[0] as string,
      messageHash: hashOf(message),
      wire: transaction.bytes.toString("base64"),
      sequence: this.history.count,
      index: previous?.slot === this.slot ? previous.index + 1 : 0,
      slot: this.slot,
      blockTime: this.timeline.now.unixTime,
      keys,
      preBalances,
      postBalances: this.balances(keys),
    };
    const changes = writable
      .map((address): Changes[number] => [address, this.svm.account(address)])
      .filter(([, account], i) => !sameAccount(account, before[i] ?? null));
    this.commit(landed, changes);
  }

  balances(keys: Keys): bigint[] {
    return keys.all.map((address) => this.svm.balance(address));
  }

  private commit(transaction: LandedTransaction, accounts: Changes): void {
    this.journal.append({ transaction, accounts });
    this.history.add(transaction);
    // The loader changes a program at most once per slot. On a cluster, a confirmation takes longer
    // than a slot.
    if (accounts.some(([, account]) => isProgramData(account))) this.timeline.endSlot();
    this.emit("landed", transaction, accounts);
  }

  /**
   * Only the lookup-table program reads this sysvar, and filling it for every slot is expensive.
   */
  private provideSlotHashes(keys: Address[]): void {
    if (!keys.includes(LOOKUP_TABLE_PROGRAM)) return;
    const count = Math.min(SLOT_HASHES_KEPT, this.slot + 1);
    const slots = Array.from({ length: count }, (_, age) => this.slot - age);
    this.svm.setSlotHashes(
      slots.map((slot) => ({ slot: BigInt(slot), hash: this.timeline.blockhash(slot, 0) })),
    );
  }
}

function rejectedSimulation(err: TransactionError): Simulation {
  return {
    err,
    logs: [],
    unitsConsumed: 0,
    fee: 0n,
    loadedAccountsDataSize: 0,
    returnData: null,
    innerInstructions: [],
    written: new Map(),
  };
}
