import { isUtf8 } from "node:buffer";
import { toBase58, type Address } from "../ledger/accounts.ts";
import type { LandedTransaction } from "../ledger/history.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { failedToLoad, writableKeys } from "../ledger/runtime.ts";
import { decodeTransaction, type Transaction } from "../ledger/wire.ts";
import { commitment, contextFields, inContext, slotFor } from "./context.ts";
import * as read from "./params.ts";
import { transactionEncoding } from "./payload.ts";
import { invalidParams, RpcError, type Methods } from "./protocol.ts";

/** For how many slots a status can be found without `searchTransactionHistory`. */
const STATUS_CACHE_SLOTS = 300;
const MAX_SIGNATURES = 1_000;
const MEMO_PROGRAMS = [
  "Memo1UhkJRfHyvLMcVucJwxXeuD728EqVDDwQDxFMNo",
  "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr",
];

const statusSettings = read.settings("RpcSignatureStatusConfig", {
  searchTransactionHistory: read.flag,
});

const transactionSettings = read.settings("RpcTransactionConfig", {
  encoding: transactionEncoding,
  commitment,
  maxSupportedTransactionVersion: read.u8,
});

const signaturesSettings = read.settings("RpcSignaturesForAddressConfig", {
  before: read.signature,
  until: read.signature,
  limit: read.usize,
  ...contextFields,
});

export function historyMethods(ledger: Ledger): Methods {
  const { history } = ledger;
  return {
    getSignatureStatuses: read.method(
      [read.list(read.signature, 256), statusSettings],
      (signatures, config) => {
        const oldest = config.searchTransactionHistory ? 0 : ledger.slot - STATUS_CACHE_SLOTS;
        const statuses = signatures.map((signature) => {
          const landed = history.find(signature);
          if (!landed || landed.slot < oldest) return null;
          const { slot } = landed;
          return { slot, confirmations: null, ...outcome(landed), confirmationStatus: "finalized" };
        });
        return inContext(ledger, {}, statuses);
      },
    ),

    getTransaction: read.method([read.signature, transactionSettings], (signature, config) => {
      requireConfirmed(config.commitment);
      const landed = history.find(signature);
      return landed ? encodeLanded(landed, config) : null;
    }),

    getSignaturesForAddress: read.method([read.address, signaturesSettings], (address, config) => {
      const { limit = MAX_SIGNATURES } = config;
      if (limit < 1 || limit > MAX_SIGNATURES) {
        throw invalidParams(`Invalid limit; max ${MAX_SIGNATURES}`);
      }
      requireConfirmed(config.commitment);
      slotFor(ledger, config);
      const before = config.before ? sequenceOf(ledger, config.before) : Infinity;
      const until = config.until ? sequenceOf(ledger, config.until) : -1;
      const found: LandedTransaction[] = [];
      for (const landed of history.newestFirst()) {
        if (landed.sequence <= until || found.length === limit) break;
        if (landed.sequence < before && landed.keys.all.includes(address)) found.push(landed);
      }
      return found.map((landed) => ({
        signature: landed.signature,
        slot: landed.slot,
        err: landed.err,
        memo: memoOf(transactionOf(landed)),
        blockTime: landed.blockTime,
        confirmationStatus: "finalized",
        transactionIndex: landed.index,
      }));
    }),
  };
}

function requireConfirmed(level: unknown): void {
  if (level !== "processed") return;
  throw invalidParams("Method does not support commitment below `confirmed`");
}

function sequenceOf(ledger: Ledger, signature: string): number {
  const landed = ledger.history.find(signature);
  if (!landed) throw new RpcError(-32020, `Transaction ${signature} not found`);
  return landed.sequence;
}

function outcome({ err }: LandedTransaction) {
  return { status: err ? { Err: err } : { Ok: null }, err };
}

function transactionOf(landed: LandedTransaction): Transaction {
  return decodeTransaction(Buffer.from(landed.wire, "base64"));
}

function memoOf({ message }: Transaction): string | null {
  const memos = message.instructions
    .filter(({ programIdIndex }) =>
      MEMO_PROGRAMS.includes(message.accountKeys[programIdIndex] as Address),
    )
    .map(({ data }) => `[${data.length}] ${isUtf8(data) ? data.toString() : "(unparseable)"}`);
  return memos.length > 0 ? memos.join("; ") : null;
}

function encodeLanded(landed: LandedTransaction, config: ReturnType<typeof transactionSettings>) {
  const transaction = transactionOf(landed);
  const { version } = transaction.message;
  const newest = config.maxSupportedTransactionVersion;
  if (version !== "legacy" && version > (newest ?? -1)) {
    throw new RpcError(
      -32015,
      `Transaction version (${version}) is not supported by the requesting client. Please try the request again with the following configuration parameter: "maxSupportedTransactionVersion": ${version}`,
    );
  }
  return {
    slot: landed.slot,
    blockTime: landed.blockTime,
    transactionIndex: landed.index,
    version: newest === undefined ? undefined : version,
    transaction: encodeTransaction(transaction, config.encoding ?? "json"),
    meta: {
      ...outcome(landed),
      fee: landed.fee,
      preBalances: landed.preBalances,
      postBalances: landed.postBalances,
      innerInstructions: failedToLoad(landed) ? null : landed.innerInstructions,
      logMessages: failedToLoad(landed) ? null : landed.logs,
      preTokenBalances: [],
      postTokenBalances: [],
      rewards: [],
      loadedAddresses: landed.keys.loaded,
      returnData: landed.returnData ?? undefined,
      computeUnitsConsumed: landed.unitsConsumed,
      costUnits: costOf(landed, transaction),
    },
  };
}

/** What the transaction counts toward a block's limit. Precompiles' signatures are left out. */
function costOf(landed: LandedTransaction, { signatures, message }: Transaction): number {
  const dataBytes = message.instructions.reduce((sum, { data }) => sum + data.length, 0);
  return (
    landed.unitsConsumed +
    720 * signatures.length +
    300 * writableKeys(message, landed.keys).length +
    Math.floor(dataBytes / 4) +
    8 * Math.ceil(landed.loadedAccountsDataSize / 32_768)
  );
}

function encodeTransaction(
  { bytes, signatures, message }: Transaction,
  encoding: ReturnType<typeof transactionEncoding>,
) {
  if (encoding === "jsonParsed")
    throw invalidParams("localnet does not parse instructions: use json");
  if (encoding === "binary") return toBase58(bytes);
  if (encoding === "base58") return [toBase58(bytes), encoding];
  if (encoding === "base64") return [bytes.toString("base64"), encoding];
  return {
    signatures,
    message: {
      header: message.header,
      accountKeys: message.accountKeys,
      recentBlockhash: message.recentBlockhash,
      instructions: message.instructions.map((instruction) => ({
        ...instruction,
        data: toBase58(instruction.data),
        stackHeight: 1,
      })),
      addressTableLookups: message.version === 0 ? message.lookups : undefined,
      transactionConfig: message.config,
    },
  };
}
