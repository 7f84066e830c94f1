import type { Ledger } from "../ledger/ledger.ts";
import { SLOTS_PER_EPOCH } from "../ledger/svm.ts";
import { contextSettings, inContext, slotFor } from "./context.ts";
import { blockhash, method, u32, u64 } from "./params.ts";
import { API_VERSION, RpcError, type Methods } from "./protocol.ts";

export function clusterMethods(ledger: Ledger): Methods {
  const { history, timeline } = ledger;
  const currentSlot = method([contextSettings], (config) => slotFor(ledger, config));
  const firstSlot = method([], () => (history.all[0]?.sequence ? history.all[0].slot : 0));
  return {
    getHealth: method([], () => "ok"),
    getVersion: method([], () => ({ "solana-core": API_VERSION, "feature-set": 0 })),
    getGenesisHash: method([], () => ledger.genesis.hash),
    getIdentity: method([], () => ({ identity: ledger.faucet.address })),
    getSlot: currentSlot,
    getBlockHeight: currentSlot,
    getFirstAvailableBlock: firstSlot,
    minimumLedgerSlot: firstSlot,

    getTransactionCount: method([contextSettings], (config) => {
      return inContext(ledger, config, history.count).value;
    }),

    getEpochInfo: method([contextSettings], (config) => {
      const slot = slotFor(ledger, config);
      return {
        absoluteSlot: slot,
        blockHeight: slot,
        epoch: Math.floor(slot / SLOTS_PER_EPOCH),
        slotIndex: slot % SLOTS_PER_EPOCH,
        slotsInEpoch: SLOTS_PER_EPOCH,
        transactionCount: history.count,
      };
    }),

    getEpochSchedule: method([], () => ({
      slotsPerEpoch: SLOTS_PER_EPOCH,
      leaderScheduleSlotOffset: SLOTS_PER_EPOCH,
      warmup: false,
      firstNormalEpoch: 0,
      firstNormalSlot: 0,
    })),

    getBlockTime: method([u64], (wanted) => {
      const slot = Number(wanted);
      if (slot > ledger.slot) throw new RpcError(-32004, `Block not available for slot ${wanted}`);
      const landed = history.all.findLast((transaction) => transaction.slot === slot);
      return landed?.blockTime ?? ledger.timeOf(slot);
    }),

    getLatestBlockhash: method([contextSettings], (config) =>
      inContext(ledger, config, ledger.latestBlockhash()),
    ),

    isBlockhashValid: method([blockhash, contextSettings], (hash, config) =>
      inContext(ledger, config, timeline.isRecent(hash)),
    ),

    ...(timeline.manualClock && {
      localnet_advanceClock: method([u32], (seconds) => ledger.advanceClock(seconds)),
    }),
  };
}
