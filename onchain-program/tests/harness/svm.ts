// One LiteSVM for all tests. Each deploys at a new address, so they share nothing but the clock.
import assert from "node:assert/strict";
import { address, getTransactionDecoder, lamports } from "@solana/kit";
import {
  PublicKey,
  SystemProgram,
  TransactionMessage,
  VersionedTransaction,
} from "@solana/web3.js";
import { FailedTransactionMetadata, LiteSVM } from "litesvm";
import { type Call, dist, newAddress } from "./wire.ts";

export const START = 1_800_000_000;

// Signer flags still come from the message. The Anchor suite tests real signatures.
const svm = new LiteSVM().withSigverify(false).withTransactionHistory(0n);
const feePayer = newWallet();

export interface Account {
  owner: PublicKey;
  data: Buffer;
  lamports: bigint;
}

export interface Result {
  /** "ok", the name of the program's error, or the runtime's description of another failure. */
  outcome: string;
  errorNumber?: number;
  logs: string[];
  computeUnits: number;
  returned: number[];
}

/** Deploys a committed image under the upgradeable loader, and resets the clock to START. */
export function deploy(image: string): PublicKey {
  const program = newAddress();
  svm.addProgram(address(program.toBase58()), dist(`${image}.so`));
  setTime(START);
  return program;
}

export function setTime(seconds: number): void {
  const clock = svm.getClock();
  clock.unixTimestamp = BigInt(seconds);
  svm.setClock(clock);
}

export function account(key: PublicKey): Account {
  const found = svm.getAccount(address(key.toBase58()));
  assert(found.exists, `${key} does not exist`);
  return {
    owner: new PublicKey(found.programAddress),
    data: Buffer.from(found.data),
    lamports: found.lamports,
  };
}

export function balance(key: PublicKey): bigint {
  return svm.getBalance(address(key.toBase58())) ?? 0n;
}

export function store(key: PublicKey, contents: Account): PublicKey {
  svm.setAccount({
    address: address(key.toBase58()),
    programAddress: address(contents.owner.toBase58()),
    lamports: lamports(contents.lamports),
    data: contents.data,
    space: BigInt(contents.data.length),
    executable: false,
  });
  return key;
}

export function fund(key: PublicKey, amount: bigint): PublicKey {
  return store(key, { owner: SystemProgram.programId, data: Buffer.alloc(0), lamports: amount });
}

export function newWallet(): PublicKey {
  return fund(newAddress(), 100_000_000_000n);
}

export const rent = (size: number) => svm.minimumBalanceForRentExemption(BigInt(size));

/** Sends the calls as one transaction. Its fee comes from none of their accounts. */
export function send(...calls: Call[]): Result {
  const message = new TransactionMessage({
    payerKey: feePayer,
    recentBlockhash: svm.latestBlockhash(),
    instructions: calls.map(({ program, accounts, data }) => ({
      programId: program,
      keys: Object.values(accounts),
      data,
    })),
  }).compileToLegacyMessage();
  const result = svm.sendTransaction(
    getTransactionDecoder().decode(new VersionedTransaction(message).serialize()),
  );

  const failed = result instanceof FailedTransactionMetadata;
  const meta = failed ? result.meta() : result;
  return {
    ...(failed ? failure(String(result.err()), meta.logs()) : { outcome: "ok" }),
    logs: meta.logs(),
    computeUnits: Number(meta.computeUnitsConsumed()),
    returned: [...meta.returnData().data()],
  };
}

const ANCHOR_ERROR =
  /^Program log: AnchorError occurred\. Error Code: (\w+)\. Error Number: (\d+)\. Error Message: .+\.$/m;

function failure(error: string, logs: string[]) {
  const log = logs.join("\n");
  if (log.includes("already in use")) return { outcome: "already in use" };
  const [, name, number] = ANCHOR_ERROR.exec(log) ?? [];
  if (!name) return { outcome: `${error}\n${log}` };
  const returned = `custom program error: 0x${Number(number).toString(16)}`;
  assert(log.endsWith(returned), `the number returned is not the one logged:\n${log}`);
  return { outcome: name, errorNumber: Number(number) };
}
