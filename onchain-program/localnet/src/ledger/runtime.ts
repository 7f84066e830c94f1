// What a validator does around the SVM and LiteSVM leaves out.
import { createHash } from "node:crypto";
import {
  COMPUTE_BUDGET_PROGRAM,
  fromBase58,
  LOOKUP_TABLE_PROGRAM,
  toBase58,
  type Address,
} from "./accounts.ts";
import type { TransactionError } from "./errors.ts";
import type { Keys } from "./history.ts";
import type { Execution, Svm } from "./svm.ts";
import type { Message, Transaction } from "./wire.ts";

const LOOKUP_TABLE_HEADER = 56;
const NONCE_VALUE_OFFSET = 40;

/** A transaction that no node would look at further. */
export class Unsanitary extends Error {
  constructor(readonly reason: TransactionError) {
    super();
  }
}

/** Checks the transaction's shape, and resolves its lookup tables. */
export function sanitize(svm: Svm, { signatures, message }: Transaction): Keys {
  const { header, accountKeys, lookups } = message;
  const total = lookups.reduce(
    (sum, lookup) => sum + lookup.writableIndexes.length + lookup.readonlyIndexes.length,
    accountKeys.length,
  );
  const sound =
    signatures.length === header.numRequiredSignatures &&
    header.numReadonlySignedAccounts < header.numRequiredSignatures &&
    header.numRequiredSignatures + header.numReadonlyUnsignedAccounts <= accountKeys.length &&
    lookups.every((lookup) => lookup.writableIndexes.length + lookup.readonlyIndexes.length > 0) &&
    message.instructions.every(
      ({ programIdIndex, accounts }) =>
        programIdIndex > 0 &&
        programIdIndex < accountKeys.length &&
        accounts.every((index) => index < total),
    );
  if (!sound) throw new Unsanitary("SanitizeFailure");
  requireDistinctBudgets(message);
  const loaded = {
    writable: lookups.flatMap((lookup) => lookUp(svm, lookup.accountKey, lookup.writableIndexes)),
    readonly: lookups.flatMap((lookup) => lookUp(svm, lookup.accountKey, lookup.readonlyIndexes)),
  };
  return { all: [...accountKeys, ...loaded.writable, ...loaded.readonly], loaded };
}

function requireDistinctBudgets({ accountKeys, instructions, version }: Message): void {
  const seen = new Set<number | undefined>();
  for (const [index, { programIdIndex, data }] of instructions.entries()) {
    if (version === 1 || accountKeys[programIdIndex] !== COMPUTE_BUDGET_PROGRAM) continue;
    if (seen.has(data[0])) throw new Unsanitary({ DuplicateInstruction: index });
    seen.add(data[0]);
  }
}

function lookUp(svm: Svm, address: Address, indexes: number[]): Address[] {
  const table = svm.account(address);
  if (!table) throw new Unsanitary("AddressLookupTableNotFound");
  if (table.owner !== LOOKUP_TABLE_PROGRAM) throw new Unsanitary("InvalidAddressLookupTableOwner");
  return indexes.map((index) => {
    const start = LOOKUP_TABLE_HEADER + 32 * index;
    if (start + 32 > table.data.length) throw new Unsanitary("InvalidAddressLookupTableIndex");
    return toBase58(table.data.subarray(start, start + 32));
  });
}

export function writableKeys({ header, accountKeys }: Message, keys: Keys): Address[] {
  const signers = header.numRequiredSignatures;
  return [
    ...accountKeys.slice(0, signers - header.numReadonlySignedAccounts),
    ...accountKeys.slice(signers, accountKeys.length - header.numReadonlyUnsignedAccounts),
    ...keys.loaded.writable,
  ];
}

/** LiteSVM has one error for a program that is missing and for one that is no program. */
export function withExactError<T extends Execution>(svm: Svm, message: Message, result: T): T {
  if (result.err !== "InvalidProgramForExecution") return result;
  const culprit = message.instructions
    .map(({ programIdIndex }) => svm.account(message.accountKeys[programIdIndex] as Address))
    .find((program) => !program?.executable);
  return culprit === null ? { ...result, err: "ProgramAccountNotFound" } : result;
}

/** Whether the payer was sound but another account was not. Such a transaction lands and pays. */
export function failedToLoad({ err }: Execution): boolean {
  return (
    err === "ProgramAccountNotFound" ||
    err === "InvalidProgramForExecution" ||
    err === "MaxLoadedAccountsDataSizeExceeded"
  );
}

export function chargeFee(svm: Svm, payer: Address, fee: bigint): void {
  const account = svm.account(payer);
  if (!account) return;
  svm.setAccount(payer, {
    ...account,
    lamports: account.lamports > fee ? account.lamports - fee : 0n,
  });
}

/** A failed transaction spends its nonce too, or anyone could replay it for its fee. */
export function spendNonce(svm: Svm, message: Message, keys: Keys): void {
  const address = keys.all[message.instructions[0]?.accounts[0] ?? -1];
  const account = address ? svm.account(address) : null;
  if (!address || !account) return;
  createHash("sha256")
    .update("DURABLE_NONCE")
    .update(fromBase58(message.recentBlockhash))
    .digest()
    .copy(account.data, NONCE_VALUE_OFFSET);
  svm.setAccount(address, account);
}
