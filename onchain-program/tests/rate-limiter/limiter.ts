import assert from "node:assert/strict";
import { PublicKey, SystemProgram } from "@solana/web3.js";
import { succeeds } from "../harness/expect.ts";
import { each, programOwned, type Substitutes } from "../harness/guards.ts";
import { account, deploy, newWallet, store } from "../harness/svm.ts";
import {
  byte,
  call,
  type Call,
  derive,
  discriminator,
  LOADER,
  option,
  pay,
  read,
  sign,
  word,
  write,
} from "../harness/wire.ts";

export const FIXED_WINDOW = 0;
export const TOKEN_BUCKET = 1;
export const MAX_REQUESTS = 1_000_000_000;
export const MAX_WINDOW_SECONDS = 366 * 86_400;

export interface Limits {
  max: number;
  window: number;
  burst: number;
}
export type Settings = Limits & { mode: number };

export const LIMITS: Limits = { max: 3, window: 60, burst: 5 };
export const INVALID_LIMITS: Partial<Limits>[] = [
  ...[0, MAX_REQUESTS + 1, -1].flatMap((count) => [{ max: count }, { burst: count }]),
  ...[0, MAX_WINDOW_SECONDS + 1, -1].map((window) => ({ window })),
];

const system_program = read(SystemProgram.programId);
const encode = ({ max, window, burst }: Limits) => [max, window, burst].map(word);

/** A fresh deployment of the rate limiter, with a builder for each instruction. */
export class Limiter {
  readonly program = deploy("rate_limiter");
  readonly configAddress = derive(this.program, "global-config")[0];
  readonly programData = derive(LOADER, this.program)[0];
  readonly admin = newWallet();
  readonly guardian = newWallet();
  readonly pendingAdmin = newWallet();
  readonly upgradeAuthority = newWallet();
  readonly client = newWallet();

  /** Initialised, with every role filled and `client` registered. */
  static running(settings: Partial<Settings> = {}): Limiter {
    const limiter = new Limiter();
    const data = account(limiter.programData);
    data.data.set([1, ...limiter.upgradeAuthority.toBytes()], 12);
    store(limiter.programData, data);
    succeeds(
      limiter.initialize(LIMITS),
      limiter.setLimits(settings),
      limiter.setGuardian(limiter.guardian),
      limiter.proposeAdmin(limiter.pendingAdmin),
      limiter.register(),
    );
    return limiter;
  }

  initialize(limits: Limits, admin = this.admin) {
    const accounts = {
      global_config: write(this.configAddress),
      admin: pay(admin),
      system_program,
    };
    return call(this.program, "initialize", accounts, ...encode(limits));
  }

  register(client = this.client) {
    return this.onBucket("register_client", client, { client: pay(client), system_program });
  }

  consume(client = this.client) {
    return this.onBucket("consume_request", client, { client: sign(client) });
  }

  reset(wallet = this.client) {
    return this.onBucket("reset_client", wallet, {
      admin: sign(this.admin),
      client_wallet: read(wallet),
    });
  }

  block(wallet = this.client) {
    return this.onBucket("block_client", wallet, {
      admin: sign(this.admin),
      client_wallet: read(wallet),
    });
  }

  updateConfig(limits: Limits) {
    return this.onConfig("update_config", { admin: sign(this.admin) }, ...encode(limits));
  }

  togglePause() {
    return this.onConfig("toggle_pause", { admin: sign(this.admin) });
  }

  setPaused(paused: boolean | number, authority = this.admin) {
    return this.onConfig("set_paused", { authority: sign(authority) }, byte(paused));
  }

  setBlocked(
    blocked: boolean,
    { wallet = this.client, authority = this.admin, payer = newWallet() } = {},
  ) {
    const accounts = {
      authority: sign(authority),
      client_wallet: read(wallet),
      payer: pay(payer),
      system_program,
    };
    return this.onBucket("set_blocked", wallet, accounts, byte(blocked));
  }

  setLimits({ max, window, burst, mode }: Partial<Settings>) {
    const args = [...[max, window, burst].map((value) => option(value, word)), option(mode, byte)];
    return this.onConfig("set_limits", { admin: sign(this.admin) }, ...args);
  }

  setGuardian(guardian: PublicKey) {
    return this.onConfig("set_guardian", { admin: sign(this.admin) }, guardian.toBuffer());
  }

  proposeAdmin(newAdmin: PublicKey) {
    return this.onConfig("propose_admin", { admin: sign(this.admin) }, newAdmin.toBuffer());
  }

  acceptAdmin(newAdmin = this.pendingAdmin) {
    return this.onConfig("accept_admin", { new_admin: sign(newAdmin) });
  }

  reclaimAdmin() {
    return this.onConfig("reclaim_admin", {
      upgrade_authority: sign(this.upgradeAuthority),
      program_data: read(this.programData),
    });
  }

  config() {
    const data = this.data(this.configAddress, "GlobalConfig", 131);
    return {
      admin: new PublicKey(data.subarray(8, 40)),
      max: Number(data.readBigUInt64LE(40)),
      window: Number(data.readBigInt64LE(48)),
      burst: Number(data.readBigUInt64LE(56)),
      paused: data[64] === 1,
      bump: data[65],
      mode: data[66],
      guardian: new PublicKey(data.subarray(67, 99)),
      pendingAdmin: new PublicKey(data.subarray(99, 131)),
    };
  }

  bucket(wallet = this.client) {
    const data = this.data(this.bucketAddress(wallet), "ClientBucket", 66);
    return {
      owner: new PublicKey(data.subarray(8, 40)),
      count: Number(data.readBigUInt64LE(40)),
      start: Number(data.readBigInt64LE(48)),
      total: Number(data.readBigUInt64LE(56)),
      blocked: data[64] === 1,
      bump: data[65],
    };
  }

  bucketAddress(wallet: PublicKey) {
    return derive(this.program, "client-bucket", wallet)[0];
  }

  /** The keys of every role and one unrelated key, except those that are allowed. */
  everyoneBut(...allowed: PublicKey[]): Substitutes {
    const keys = Object.entries({
      "the admin": this.admin,
      "the guardian": this.guardian,
      "the pending admin": this.pendingAdmin,
      "the upgrade authority": this.upgradeAuthority,
      "the client": this.client,
      "a stranger": newWallet(),
    });
    return each(
      Object.fromEntries(keys.filter(([, key]) => !allowed.includes(key))),
      "Unauthorized",
    );
  }

  wrongBuckets(): Substitutes {
    const other = newWallet();
    succeeds(this.register(other));
    return {
      ...programOwned,
      ...each({ "another wallet's": this.bucketAddress(other) }, "ConstraintSeeds"),
      ...each({ "the GlobalConfig": this.configAddress }, "AccountDiscriminatorMismatch"),
    };
  }

  private onConfig(name: string, rest: Call["accounts"], ...args: Buffer[]) {
    return call(this.program, name, { global_config: write(this.configAddress), ...rest }, ...args);
  }

  private onBucket(name: string, wallet: PublicKey, rest: Call["accounts"], ...args: Buffer[]) {
    const accounts = {
      global_config: read(this.configAddress),
      client_bucket: write(this.bucketAddress(wallet)),
      ...rest,
    };
    return call(this.program, name, accounts, ...args);
  }

  private data(address: PublicKey, type: string, size: number): Buffer {
    const { owner, data } = account(address);
    assert(owner.equals(this.program));
    assert.deepEqual([data.subarray(0, 8), data.length], [discriminator(`account:${type}`), size]);
    return data;
  }
}
