import { SYSTEM_PROGRAM, type Account } from "../ledger/accounts.ts";
import type { LandedTransaction } from "../ledger/history.ts";
import type { Changes, Ledger } from "../ledger/ledger.ts";
import { accountSettings, encodeAccount, programSettings } from "./accounts.ts";
import { contextSettings } from "./context.ts";
import * as read from "./params.ts";
import { invalidParams, toJson, type Methods } from "./protocol.ts";

/** How a closed account is announced. */
const CLOSED: Account = {
  lamports: 0n,
  data: Buffer.of(),
  owner: SYSTEM_PROGRAM,
  executable: false,
};

/** Starts watching, and returns a function that stops it. */
type Watch = (notify: (result: unknown) => void, end: () => void) => () => void;

const mentions = read.struct("RpcTransactionLogsFilter", { mentions: read.list(read.address, 1) });
const logsFilter = (value: unknown) =>
  value === "all" || value === "allWithVotes" ? [] : mentions(value).mentions;

/** The subscriptions of one websocket. */
export class Subscriptions {
  private readonly stops = new Map<bigint, () => void>();
  private nextId = 0n;

  constructor(
    private readonly ledger: Ledger,
    private readonly send: (text: string) => void,
  ) {}

  methods(): Methods {
    const unsubscribe = read.method([read.u64], (id) => {
      if (!this.stops.has(id)) throw invalidParams("Invalid subscription id.");
      this.end(id);
      return true;
    });
    return {
      signatureSubscribe: read.method([read.signature, contextSettings], (signature) =>
        this.begin("signature", this.watchSignature(signature)),
      ),
      accountSubscribe: read.method([read.address, accountSettings], (address, config) =>
        this.beginPerTransaction("account", (_, changes) =>
          changes
            .filter(([changed]) => changed === address)
            .map(([, account]) => encodeAccount(account ?? CLOSED, config)),
        ),
      ),
      programSubscribe: read.method([read.address, programSettings], (program, config) =>
        this.beginPerTransaction("program", (_, changes) =>
          changes.flatMap(([pubkey, account]) =>
            account?.owner === program && (config.filters ?? []).every((ok) => ok(account.data))
              ? { pubkey, account: encodeAccount(account, config) }
              : [],
          ),
        ),
      ),
      logsSubscribe: read.method([logsFilter, contextSettings], (wanted) =>
        this.beginPerTransaction("logs", ({ keys, signature, err, logs }) =>
          wanted.every((address) => keys.all.includes(address)) ? [{ signature, err, logs }] : [],
        ),
      ),
      slotSubscribe: read.method([], () => this.begin("slot", this.watchSlots())),
      signatureUnsubscribe: unsubscribe,
      accountUnsubscribe: unsubscribe,
      programUnsubscribe: unsubscribe,
      logsUnsubscribe: unsubscribe,
      slotUnsubscribe: unsubscribe,
    };
  }

  endAll(): void {
    for (const id of this.stops.keys()) this.end(id);
  }

  private begin(kind: string, watch: Watch): bigint {
    const subscription = this.nextId++;
    const method = `${kind}Notification`;
    const notify = (result: unknown) =>
      this.send(toJson({ jsonrpc: "2.0", method, params: { result, subscription } }));
    this.stops.set(
      subscription,
      watch(notify, () => this.end(subscription)),
    );
    return subscription;
  }

  private end(id: bigint): void {
    this.stops.get(id)?.();
    this.stops.delete(id);
  }

  private beginPerTransaction(
    kind: string,
    notifications: (landed: LandedTransaction, changes: Changes) => unknown[],
  ) {
    return this.begin(kind, (notify, end) => {
      const listener = (landed: LandedTransaction, changes: Changes) => {
        try {
          for (const value of notifications(landed, changes))
            notify({ context: { slot: landed.slot }, value });
        } catch {
          // An account too large for the subscriber's encoding must not fail the sender's request.
          end();
        }
      };
      this.ledger.on("landed", listener);
      return () => this.ledger.off("landed", listener);
    });
  }

  private watchSignature(signature: string): Watch {
    return (notify, end) => {
      const check = () => {
        const landed = this.ledger.history.find(signature);
        if (!landed) return;
        notify({ context: { slot: landed.slot }, value: { err: landed.err } });
        end();
      };
      // It may have landed already, but the client must learn the subscription's id first.
      const first = setImmediate(check);
      this.ledger.on("landed", check);
      return () => {
        clearImmediate(first);
        this.ledger.off("landed", check);
      };
    };
  }

  private watchSlots(): Watch {
    return (notify) => {
      this.ledger.catchUp();
      let announced = this.ledger.slot;
      const timer = setInterval(() => {
        this.ledger.catchUp();
        const { slot } = this.ledger;
        if (slot > announced) notify({ slot, parent: slot - 1, root: slot });
        announced = slot;
      }, this.ledger.timeline.anchor.slotMs);
      return () => clearInterval(timer);
    };
  }
}
