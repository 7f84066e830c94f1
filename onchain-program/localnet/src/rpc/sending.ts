import { fromBase58 } from "../ledger/accounts.ts";
import { describe } from "../ledger/errors.ts";
import type { Keys } from "../ledger/history.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { failedToLoad } from "../ledger/runtime.ts";
import type { Simulation } from "../ledger/svm.ts";
import { withBlockhash } from "../ledger/wire.ts";
import { accountEncoding, encodeAccount } from "./accounts.ts";
import { commitment, contextFields, inContext, slotFor } from "./context.ts";
import * as read from "./params.ts";
import { keysOf, readTransaction, transactionEncoding } from "./payload.ts";
import { invalidParams, RpcError, type Methods } from "./protocol.ts";

const sendSettings = read.settings("RpcSendTransactionConfig", {
  skipPreflight: read.flag,
  preflightCommitment: read.oneOf("processed", "confirmed", "finalized"),
  encoding: transactionEncoding,
  maxRetries: read.usize,
  minContextSlot: read.u64,
});

const wantedAccounts = read.struct("RpcSimulateTransactionAccountsConfig", {
  encoding: read.optional(accountEncoding),
  addresses: read.list(read.address),
});

const simulateSettings = read.settings("RpcSimulateTransactionConfig", {
  sigVerify: read.flag,
  replaceRecentBlockhash: read.flag,
  encoding: transactionEncoding,
  accounts: wantedAccounts,
  innerInstructions: read.flag,
  ...contextFields,
});

const airdropSettings = read.settings("RpcRequestAirdropConfig", {
  recentBlockhash: read.blockhash,
  commitment,
});

export function sendingMethods(ledger: Ledger): Methods {
  return {
    sendTransaction: read.method([read.text, sendSettings], (text, config) => {
      const transaction = readTransaction(text, config.encoding);
      slotFor(ledger, config);
      const keys = keysOf(ledger, transaction);
      const preflight = config.skipPreflight ? undefined : ledger.simulate(transaction, true);
      if (preflight?.err) {
        const message = `Transaction simulation failed: ${describe(preflight.err)}`;
        throw new RpcError(-32002, message, summary(preflight));
      }
      ledger.process(transaction, keys);
      return transaction.signatures[0];
    }),

    simulateTransaction: read.method([read.text, simulateSettings], (text, config) => {
      const given = readTransaction(text, config.encoding);
      if (config.sigVerify && config.replaceRecentBlockhash) {
        throw invalidParams("sigVerify may not be used with replaceRecentBlockhash");
      }
      const latest = config.replaceRecentBlockhash ? ledger.latestBlockhash() : null;
      const transaction = latest ? withBlockhash(given, fromBase58(latest.blockhash)) : given;
      const keys = keysOf(ledger, transaction);
      const result = ledger.simulate(transaction, config.sigVerify ?? false);
      return inContext(ledger, config, {
        ...summary(result),
        ...balances(ledger, keys, result),
        accounts: config.accounts ? accountsAfter(ledger, keys, result, config.accounts) : null,
        innerInstructions:
          config.innerInstructions && ran(result) ? namedCalls(keys, result) : null,
        replacementBlockhash: latest,
        loadedAddresses: keys.loaded,
      });
    }),

    requestAirdrop: read.method([read.address, read.u64, airdropSettings], (to, amount, config) => {
      const blockhash = config.recentBlockhash ?? ledger.latestBlockhash().blockhash;
      const transaction = ledger.faucet.transfer(to, amount, blockhash);
      ledger.process(transaction, keysOf(ledger, transaction));
      return transaction.signatures[0];
    }),
  };
}

/** The fields that a failed preflight reports. A simulation fills in the rest. */
function summary(result: Simulation) {
  return {
    err: result.err,
    logs: result.logs,
    accounts: null,
    unitsConsumed: result.unitsConsumed,
    loadedAccountsDataSize: result.loadedAccountsDataSize,
    returnData: result.returnData,
    innerInstructions: null,
    replacementBlockhash: null,
    fee: wouldLand(result) ? result.fee : null,
    preBalances: null,
    postBalances: null,
    preTokenBalances: null,
    postTokenBalances: null,
    loadedAddresses: null,
  };
}

/** The payer is the first account to be loaded, and only once it is known to afford the fee. */
function wouldLand(result: Simulation): boolean {
  return result.loadedAccountsDataSize > 0;
}

function ran(result: Simulation): boolean {
  return wouldLand(result) && !failedToLoad(result);
}

function balances(ledger: Ledger, keys: Keys, result: Simulation) {
  if (result.err === "SignatureFailure") return {};
  const preBalances = ledger.balances(keys);
  const postBalances = keys.all.map((address, i) => {
    if (result.written.has(address)) return result.written.get(address)?.lamports ?? 0n;
    return (preBalances[i] ?? 0n) - (i === 0 && wouldLand(result) ? result.fee : 0n);
  });
  return { preBalances, postBalances, preTokenBalances: [], postTokenBalances: [] };
}

function accountsAfter(
  ledger: Ledger,
  keys: Keys,
  { err, written }: Simulation,
  { addresses, encoding = "base64" }: ReturnType<typeof wantedAccounts>,
) {
  if (encoding === "binary" || encoding === "base58") {
    throw invalidParams("base58 encoding not supported");
  }
  if (addresses.length > keys.all.length) {
    throw invalidParams(`Too many accounts provided; max ${keys.all.length}`);
  }
  return addresses.map((address) => {
    if (err) return null;
    const account = written.has(address) ? written.get(address) : ledger.svm.account(address);
    return encodeAccount(account ?? null, { encoding });
  });
}

/** A simulation names the accounts of inner instructions, where history gives their indexes. */
function namedCalls(keys: Keys, result: Simulation) {
  return result.innerInstructions.map(({ index, instructions }) => ({
    index,
    instructions: instructions.map(({ programIdIndex, accounts, data, stackHeight }) => ({
      programId: keys.all[programIdIndex],
      accounts: accounts.map((account) => keys.all[account]),
      data,
      stackHeight,
    })),
  }));
}
