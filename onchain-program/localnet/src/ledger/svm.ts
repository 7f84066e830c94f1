// The native binding takes a transaction's bytes as they are. The package's main entry would
// re-encode them with @solana/kit, and take longer to load than all the rest.
import native from "litesvm/dist/internal.js";
import {
  fromBase58,
  RENT_EXEMPT_EPOCH,
  SYSTEM_PROGRAM,
  toBase58,
  type Account,
  type Address,
} from "./accounts.ts";
import { errorOf, type TransactionError } from "./errors.ts";
import type { Transaction } from "./wire.ts";

export const SLOTS_PER_EPOCH = 432_000;

/** A test validator's rent. LiteSVM would charge whatever mainnet did when it was released. */
const LAMPORTS_PER_BYTE = 6_960n;

const SYSVAR_OWNER = "Sysvar1111111111111111111111111111111111111";
const CLOCK = "SysvarC1ock11111111111111111111111111111111";
const RECENT_BLOCKHASHES = "SysvarRecentB1ockHashes11111111111111111111";
const RECENT_BLOCKHASHES_SIZE = 6_008;

export interface InnerInstruction {
  programIdIndex: number;
  accounts: number[];
  data: string;
  stackHeight: number;
}

/** The result of executing a transaction. */
export interface Execution {
  err: TransactionError | null;
  logs: string[];
  unitsConsumed: number;
  fee: bigint;
  loadedAccountsDataSize: number;
  returnData: { programId: Address; data: [string, "base64"] } | null;
  innerInstructions: { index: number; instructions: InnerInstruction[] }[];
}

export interface Simulation extends Execution {
  /** The writable accounts afterwards; empty after a failure. */
  written: Map<Address, Account | null>;
}

export interface Checks {
  signatures: boolean;
  /** Whether the blockhash must be a durable nonce. LiteSVM knows none of our recent ones. */
  nonce: boolean;
}

/** LiteSVM, in this adapter's types. */
export class Svm {
  private readonly svm = new native.LiteSvm();

  constructor() {
    this.svm.setTransactionHistory(0n);
    this.svm.setRent(new native.Rent(LAMPORTS_PER_BYTE, 1, 50));
    const slots = BigInt(SLOTS_PER_EPOCH);
    this.svm.setEpochSchedule(new native.EpochSchedule(slots, slots, false, 0n, 0n));
    for (const [address, { data }] of this.ownedBy(SYSVAR_OWNER)) {
      const size = address === RECENT_BLOCKHASHES ? RECENT_BLOCKHASHES_SIZE : data.length;
      this.setSysvar(address, Buffer.concat([data], size));
    }
  }

  account(address: Address): Account | null {
    return fromNative(this.svm.getAccount(fromBase58(address)));
  }

  balance(address: Address): bigint {
    return this.svm.getBalance(fromBase58(address)) ?? 0n;
  }

  /** Null removes the account. A program's ProgramData must be set before the program. */
  setAccount(address: Address, account: Account | null): void {
    const { lamports = 0n, data = Buffer.of(), executable = false } = account ?? {};
    const owner = fromBase58(account?.owner ?? SYSTEM_PROGRAM);
    const value = new native.Account(lamports, data, owner, executable, RENT_EXEMPT_EPOCH);
    this.svm.setAccount(fromBase58(address), value);
  }

  /** In the order of their addresses' bytes. */
  ownedBy(program: Address): [Address, Account][] {
    return this.svm
      .getProgramAccounts(fromBase58(program))
      .map((found) => ({ key: Buffer.from(found.address), held: found.account() }))
      .sort((a, b) => a.key.compare(b.key))
      .map(({ key, held }) => [toBase58(key), existing(held, program)]);
  }

  rentExemptMinimum(size: bigint): bigint {
    return this.svm.minimumBalanceForRentExemption(size);
  }

  setClock(slot: number, unixTime: number, epochStartTime: number): void {
    const epoch = Math.floor(slot / SLOTS_PER_EPOCH);
    const fields = [slot, epochStartTime, epoch, epoch + 1, unixTime];
    this.setSysvar(CLOCK, Buffer.from(BigInt64Array.from(fields, BigInt).buffer));
  }

  setSlotHashes(hashes: { slot: bigint; hash: string }[]): void {
    this.svm.setSlotHashes(hashes);
  }

  simulate(transaction: Transaction, checks: Checks): Simulation {
    this.require(checks);
    const result = this.svm.simulateVersionedTransaction(transaction.bytes);
    if ("err" in result)
      return { ...execution(result.meta(), errorOf(result)), written: new Map() };
    const written = new Map(
      result.postAccounts().map((post) => [toBase58(post.address), fromNative(post.account())]),
    );
    return { ...execution(result.meta(), null), written };
  }

  execute(transaction: Transaction, checks: Checks): Execution {
    this.require(checks);
    const result = this.svm.sendVersionedTransaction(transaction.bytes);
    return "err" in result ? execution(result.meta(), errorOf(result)) : execution(result, null);
  }

  /** LiteSVM gives a sysvar one lamport, where a validator keeps it rent-exempt. */
  private setSysvar(address: Address, data: Buffer): void {
    const lamports = this.rentExemptMinimum(BigInt(data.length));
    this.setAccount(address, { lamports, data, owner: SYSVAR_OWNER, executable: false });
  }

  private require(checks: Checks): void {
    this.svm.setSigverify(checks.signatures);
    this.svm.setBlockhashCheck(checks.nonce);
  }
}

function fromNative(account: native.Account | null): Account | null {
  return account?.lamports() ? existing(account, toBase58(account.owner())) : null;
}

function existing(account: native.Account, owner: Address): Account {
  const data = Buffer.from(account.data());
  return { lamports: account.lamports(), data, owner, executable: account.executable() };
}

function execution(meta: native.TransactionMetadata, err: TransactionError | null): Execution {
  // The binding has no getters for these two, but they end its debug text.
  const [, fee, loaded] = /fee: (\d+), loaded_accounts_data_size: (\d+) }\)$/.exec(`${meta}`) ?? [];
  if (!fee || !loaded) throw new Error("This version of LiteSVM does not report fees");
  const returned = meta.returnData();
  const data = Buffer.from(returned.data()).toString("base64");
  return {
    err,
    logs: meta.logs(),
    unitsConsumed: Number(meta.computeUnitsConsumed()),
    fee: BigInt(fee),
    loadedAccountsDataSize: Number(loaded),
    returnData: data ? { programId: toBase58(returned.programId()), data: [data, "base64"] } : null,
    innerInstructions: meta
      .innerInstructions()
      .map((calls, index) => ({ index, instructions: calls.map(innerInstruction) }))
      .filter(({ instructions }) => instructions.length > 0),
  };
}

function innerInstruction(call: native.InnerInstruction): InnerInstruction {
  const instruction = call.instruction();
  return {
    programIdIndex: instruction.programIdIndex(),
    accounts: [...instruction.accounts()],
    data: toBase58(instruction.data()),
    stackHeight: call.stackHeight(),
  };
}
