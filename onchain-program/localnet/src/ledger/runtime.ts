// The steps that a validator performs around the SVM, and that LiteSVM omits.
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

/** A transaction that fails sanitisation, so that a node rejects it before executing it. */
export class SanitizeError extends Error {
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
  const wellFormed =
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
  if (!wellFormed) throw new SanitizeError("SanitizeFailure");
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
    if (seen.has(data[0])) throw new SanitizeError({ DuplicateInstruction: index });
    seen.add(data[0]);
  }
}

function lookUp(svm: Svm, address: Address, indexes: number[]): Address[] {
  const table = svm.account(address);
  if (!table) throw new SanitizeError("AddressLookupTableNotFound");
  if (table.owner !== LOOKUP_TABLE_PROGRAM)
    throw new SanitizeError("InvalidAddressLookupTableOwner");
  return indexes.map((index) => {
    const start = LOOKUP_TABLE_HEADER + 32 * index;
    if (start + 32 > table.data.length) throw new SanitizeError("InvalidAddressLookupTableIndex");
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

/**
 * LiteSVM reports the same error for a missing program and for an account that is not a program.
 */
export function withExactError<T extends Execution>(svm: Svm, message: Message, result: T): T {
  if (result.err !== "InvalidProgramForExecution") return result;
  const invalidProgram = message.instructions
    .map(({ programIdIndex }) => svm.account(message.accountKeys[programIdIndex] as Address))
    .find((program) => !program?.executable);
  return invalidProgram === null ? { ...result, err: "ProgramAccountNotFound" } : result;
}

/**
 * Whether the payer loaded but another account did not. Such a transaction lands and pays its fee.
 */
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

/**
 * A failed transaction also advances its nonce. Otherwise anyone could replay it to charge the fee
 * again.
 */
export function advanceNonce(svm: Svm, message: Message, keys: Keys): void {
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
