import { COMPUTE_BUDGET_PROGRAM, type Address } from "../ledger/accounts.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { writableKeys } from "../ledger/runtime.ts";
import { decodeTransaction, unsigned, type Message } from "../ledger/wire.ts";
import { contextSettings, inContext } from "./context.ts";
import { address, list, method, optional, text } from "./params.ts";
import { keysOf, readMessage } from "./payload.ts";
import type { Methods } from "./protocol.ts";

const RECENT_SLOTS = 150;
const SET_COMPUTE_UNIT_LIMIT = 2;
const MAX_COMPUTE_UNITS = 1_400_000;
const LAMPORTS_PER_SIGNATURE = 5_000n;
const NATIVE_LOADER = "NativeLoader1111111111111111111111111111111";

export function feeMethods(ledger: Ledger): Methods {
  return {
    getFeeForMessage: method([text, contextSettings], (encoded, config) => {
      const transaction = unsigned(readMessage(encoded));
      keysOf(ledger, transaction, "transaction message");
      const nonce = !ledger.timeline.isRecent(transaction.message.recentBlockhash);
      const { err, fee } = ledger.svm.simulate(transaction, { signatures: false, nonce });
      return inContext(ledger, config, err === "BlockhashNotFound" ? null : fee);
    }),

    getRecentPrioritizationFees: method([optional(list(address, 128))], (accounts) =>
      [...recentBids(ledger)].reverse().map(([slot, bids]) => ({
        slot,
        prioritizationFee: minLandingPrice(bids, accounts ?? []),
      })),
    ),
  };
}

interface Bid {
  price: bigint;
  writes: Address[];
}

/** The bids of the latest slots that hold transactions, newest first. */
function recentBids(ledger: Ledger): Map<number, Bid[]> {
  const bySlot = new Map<number, Bid[]>();
  for (const { slot, wire, keys, fee } of ledger.history.newestFirst()) {
    if (slot <= ledger.slot - RECENT_SLOTS) break;
    const { message } = decodeTransaction(Buffer.from(wire, "base64"));
    const bids = bySlot.get(slot) ?? [];
    bids.push({ price: unitPrice(ledger, message, fee), writes: writableKeys(message, keys) });
    bySlot.set(slot, bids);
  }
  return bySlot;
}

/** Agave derives the unit price from the priority fee, which was rounded up. */
function unitPrice(ledger: Ledger, message: Message, fee: bigint): bigint {
  const priorityFee = fee - LAMPORTS_PER_SIGNATURE * BigInt(message.header.numRequiredSignatures);
  if (priorityFee === 0n) return 0n;
  const limit = Math.min(unitLimit(ledger, message), MAX_COMPUTE_UNITS);
  return limit === 0 ? 0n : (priorityFee * 1_000_000n) / BigInt(limit);
}

function unitLimit(ledger: Ledger, { accountKeys, instructions, config }: Message): number {
  if (config) return Number(config.computeUnitLimit);
  let units = 0;
  for (const { programIdIndex, data } of instructions) {
    const program = accountKeys[programIdIndex] as Address;
    if (program === COMPUTE_BUDGET_PROGRAM && data[0] === SET_COMPUTE_UNIT_LIMIT)
      return data.readUInt32LE(1);
    units += ledger.svm.account(program)?.owner === NATIVE_LOADER ? 3_000 : 200_000;
  }
  return units;
}

/** The lowest bid that got into the block, raised to the lowest that got each account's lock. */
function minLandingPrice(bids: Bid[], accounts: Address[]): bigint {
  const lowest = (some: Bid[]) => some.map(({ price }) => price).reduce((a, b) => (a < b ? a : b));
  return accounts
    .map((account) => bids.filter(({ writes }) => writes.includes(account)))
    .filter((writers) => writers.length > 0)
    .map(lowest)
    .reduce((a, b) => (a > b ? a : b), lowest(bids));
}
