import { randomBytes } from "node:crypto";
import { toBase58, type Account, type Address } from "./accounts.ts";
import { Faucet } from "./faucet.ts";
import { History } from "./history.ts";
import type { Entry, Genesis, Journal } from "./journal.ts";
import { slotNow, type SlotReference } from "./timeline.ts";

/** The journal is rewritten once it holds this many outdated accounts and transactions. */
const MAX_OUTDATED_RECORDS = 1_000;

export interface Restored {
  genesis: Genesis;
  accounts: Map<Address, Account | null>;
  history: History;
  anchor: SlotReference;
  unixTime: number;
}

/** Loads the ledger, or creates a new one, and records the slot from which it continues. */
export function restore(journal: Journal, slotMs: number): Restored {
  const accounts = new Map<Address, Account | null>();
  const history = new History();
  let slot = 0;
  let unixTime = 0;
  let records = 0;
  let lastAnchor: SlotReference | undefined;

  const stored = journal.replay((entry) => {
    for (const [address, account] of entry.accounts ?? []) accounts.set(address, account);
    if (entry.transaction) history.add(entry.transaction);
    lastAnchor = entry.anchor ?? lastAnchor;
    slot = Math.max(slot, entry.anchor?.slot ?? 0, entry.transaction?.slot ?? 0);
    unixTime = Math.max(unixTime, entry.unixTime ?? 0, entry.transaction?.blockTime ?? 0);
    records += (entry.accounts?.length ?? 0) + (entry.transaction ? 1 : 0);
  });

  const genesis = stored ?? { hash: toBase58(randomBytes(32)), unixTime: Date.now() / 1000 };
  genesis.unixTime = Math.floor(genesis.unixTime);
  if (!stored) accounts.set(...new Faucet(genesis.hash).initialAccount());
  // Slots pass while the node is down, so that blockhashes expire as they would on a cluster.
  slot = Math.max(slot, lastAnchor ? slotNow(lastAnchor) : 0) + 1;
  unixTime = Math.max(unixTime, genesis.unixTime);
  const start = { anchor: { slot, atMs: Date.now(), slotMs }, unixTime };

  if (stored && records - accounts.size - history.all.length < MAX_OUTDATED_RECORDS) {
    journal.append(start);
  } else {
    journal.rewrite(genesis, [
      ...[...accounts].map((account): Entry => ({ accounts: [account] })),
      ...history.all.map((transaction) => ({ transaction })),
      start,
    ]);
  }
  return { genesis, accounts, history, ...start };
}
