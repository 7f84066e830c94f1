import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import * as web3 from "@solana/web3.js";
import { isSafeNumber, parse, stringify } from "lossless-json";

export const SOL = 1_000_000_000;
const MEMO_PROGRAM = new web3.PublicKey("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests reach freely into answers
export type Json = any;

/** Raw JSON-RPC, with integers past 2^53 as bigints. */
export class Client {
  constructor(readonly url: string) {}

  post(body: string): Promise<Response> {
    return fetch(this.url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
  }

  /** The whole response: `result` or `error`. */
  async ask(method: string, ...params: unknown[]): Promise<Json> {
    const response = await this.post(
      stringify({ jsonrpc: "2.0", id: 1, method, params }) as string,
    );
    return parse(await response.text(), null, (n) => (isSafeNumber(n) ? Number(n) : BigInt(n)));
  }

  async call(method: string, ...params: unknown[]): Promise<Json> {
    const { result, error } = await this.ask(method, ...params);
    assert.equal(error, undefined, `${method}: ${stringify(error)}`);
    return result;
  }

  async balance(wallet: web3.PublicKey): Promise<number | bigint> {
    return (await this.call("getBalance", `${wallet}`, { commitment: "confirmed" })).value;
  }

  async blockhash(): Promise<string> {
    return (await this.call("getLatestBlockhash", { commitment: "confirmed" })).value.blockhash;
  }

  async funded(wallet = web3.Keypair.generate(), lamports = 10 * SOL): Promise<web3.Keypair> {
    await this.confirmed(await this.call("requestAirdrop", `${wallet.publicKey}`, lamports));
    return wallet;
  }

  async sign(signers: web3.Keypair[], ...instructions: web3.TransactionInstruction[]) {
    return signOn(await this.blockhash(), signers, ...instructions);
  }

  send(transaction: string, settings: object = {}): Promise<Json> {
    const defaults = { encoding: "base64", preflightCommitment: "confirmed" };
    return this.ask("sendTransaction", transaction, { ...defaults, ...settings });
  }

  /** Lands a transaction whether or not it succeeds, and returns its signature. */
  async land(transaction: string): Promise<string> {
    const { result, error } = await this.send(transaction, { skipPreflight: true });
    assert.equal(error, undefined);
    await this.confirmed(result);
    return result;
  }

  async status(signature: string): Promise<Json> {
    const settings = { searchTransactionHistory: true };
    return (await this.call("getSignatureStatuses", [signature], settings)).value[0];
  }

  confirmed(signature: string): Promise<void> {
    return eventually(async () => {
      const status = await this.status(signature);
      return status !== null && status.confirmationStatus !== "processed";
    });
  }
}

export async function eventually(holds: () => Promise<boolean> | boolean): Promise<void> {
  for (const deadline = Date.now() + 90_000; !(await holds()); await setTimeout(50)) {
    assert.ok(Date.now() < deadline, `timed out waiting for: ${holds}`);
  }
}

/** A legacy transaction in base64, paid by the first signer. */
export function signOn(
  recentBlockhash: string,
  signers: web3.Keypair[],
  ...instructions: web3.TransactionInstruction[]
): string {
  const payerKey = (signers[0] as web3.Keypair).publicKey;
  const message = new web3.TransactionMessage({ payerKey, recentBlockhash, instructions });
  return signMessage(message.compileToLegacyMessage(), signers);
}

export function signMessage(message: web3.VersionedMessage, signers: web3.Keypair[]): string {
  const transaction = new web3.VersionedTransaction(message);
  transaction.sign(signers);
  return Buffer.from(transaction.serialize()).toString("base64");
}

export function transfer(from: web3.Keypair, toPubkey: web3.PublicKey, lamports: number | bigint) {
  return web3.SystemProgram.transfer({ fromPubkey: from.publicKey, toPubkey, lamports });
}

export function memo(text: string | Buffer, programId = MEMO_PROGRAM) {
  return new web3.TransactionInstruction({ programId, keys: [], data: Buffer.from(text) });
}

export function createNonce(payer: web3.Keypair, nonce: web3.Keypair) {
  return web3.SystemProgram.createNonceAccount({
    fromPubkey: payer.publicKey,
    noncePubkey: nonce.publicKey,
    authorizedPubkey: payer.publicKey,
    lamports: SOL,
  }).instructions;
}

/** Signs on the present value of a nonce account whose authority is the payer. */
export async function signOnNonce(
  node: Client,
  payer: web3.Keypair,
  noncePubkey: web3.PublicKey,
  instruction: web3.TransactionInstruction,
): Promise<string> {
  const settings = { encoding: "base64", commitment: "confirmed" };
  const { value } = await node.call("getAccountInfo", `${noncePubkey}`, settings);
  const { nonce } = web3.NonceAccount.fromAccountData(Buffer.from(value.data[0], "base64"));
  const advance = web3.SystemProgram.nonceAdvance({
    noncePubkey,
    authorizedPubkey: payer.publicKey,
  });
  return signOn(nonce, [payer], advance, instruction);
}
