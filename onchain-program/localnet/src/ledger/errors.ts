import type { FailedTransactionMetadata } from "litesvm/dist/internal.js";
import { INSTRUCTION_ERRORS, TRANSACTION_ERRORS } from "./error-texts.ts";

type InstructionError = keyof typeof INSTRUCTION_ERRORS | { Custom: number };

/** A transaction's `err`, as JSON-RPC spells it. */
export type TransactionError =
  | keyof typeof TRANSACTION_ERRORS
  | { InstructionError: [number, InstructionError] }
  | { DuplicateInstruction: number }
  | { InsufficientFundsForRent: { account_index: number } };

export function errorOf(failure: FailedTransactionMetadata): TransactionError {
  const error = failure.err();
  if (typeof error === "number") return nameAt(TRANSACTION_ERRORS, error);
  // The other error with an account index comes only from a cluster that is paying rewards.
  if ("accountIndex" in error) {
    return { InsufficientFundsForRent: { account_index: error.accountIndex } };
  }
  if (!("err" in error)) return { DuplicateInstruction: error.index };
  const cause = error.err();
  if (typeof cause === "number") {
    return { InstructionError: [error.index, nameAt(INSTRUCTION_ERRORS, cause)] };
  }
  return {
    InstructionError: [error.index, "code" in cause ? { Custom: cause.code } : "BorshIoError"],
  };
}

export function describe(error: TransactionError): string {
  if (typeof error === "string") return TRANSACTION_ERRORS[error];
  if ("DuplicateInstruction" in error) {
    return `Transaction contains a duplicate instruction (${error.DuplicateInstruction}) that is not allowed`;
  }
  if ("InsufficientFundsForRent" in error) {
    return `Transaction results in an account (${error.InsufficientFundsForRent.account_index}) with insufficient funds for rent`;
  }
  const [index, cause] = error.InstructionError;
  const text =
    typeof cause === "string"
      ? INSTRUCTION_ERRORS[cause]
      : `custom program error: 0x${cause.Custom.toString(16)}`;
  return `Error processing Instruction ${index}: ${text}`;
}

function nameAt<Table extends object>(table: Table, position: number): keyof Table {
  const name = Object.keys(table)[position];
  if (!name) throw new Error(`LiteSVM reported the unknown error ${position}`);
  return name as keyof Table;
}
