import assert from "node:assert/strict";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as web3 from "@solana/web3.js";
import { eventually, memo, SOL, transfer } from "./client.ts";
import { freePort, Localnet, StartupError, temporaryFolder } from "./node.ts";

const journalIn = (folder: string) => join(folder, "ledger.jsonl");
const startupError = (pattern: RegExp) => (error: Error) =>
  error instanceof StartupError &&
  pattern.test(error.message) &&
  !error.message.trim().includes("\n");

async function clockOf(node: Localnet): Promise<number> {
  const clock = `${web3.SYSVAR_CLOCK_PUBKEY}`;
  const { value } = await node.call("getAccountInfo", clock, { encoding: "base64" });
  return Number(Buffer.from(value.data[0], "base64").readBigInt64LE(32));
}

test("what was acknowledged survives kill -9 in the middle of a write", async (t) => {
  const folder = temporaryFolder();
  const first = await Localnet.start(folder, "--manual-clock", "--slot-ms", "5000");
  t.after(() => first.stop());
  const [payer, to] = [await first.funded(), web3.Keypair.generate().publicKey];
  const genesis = await first.call("getGenesisHash");
  const started = await clockOf(first);
  await first.call("localnet_advanceClock", 3600);
  const transaction = await first.sign([payer], transfer(payer, to, SOL), memo("kept"));
  const signature = await first.land(transaction);
  const before = await first.call("getTransaction", signature);

  await first.stop("SIGKILL");
  appendFileSync(journalIn(folder), '{"transaction":{"err":nu');
  const second = await Localnet.start(folder, "--manual-clock", "--slot-ms", "5000");
  t.after(() => second.stop());

  assert.equal(await second.call("getGenesisHash"), genesis);
  assert.equal(await second.balance(to), SOL);
  assert.equal(await clockOf(second), started + 3600);
  assert.deepEqual(await second.call("getTransaction", signature), before);
  assert.ok((await second.call("getSlot")) > before.slot);
  assert.equal((await second.send(transaction)).error.data.err, "AlreadyProcessed");
  assert.equal(await second.stop(), 0);
});

test("a long journal is compacted on start without losing anything", async (t) => {
  const folder = temporaryFolder();
  const first = await Localnet.start(folder);
  t.after(() => first.stop());
  const wallet = `${web3.Keypair.generate().publicKey}`;
  const airdrop = { jsonrpc: "2.0", id: 1, method: "requestAirdrop", params: [wallet, SOL] };
  for (let i = 0; i < 2; i++) await first.post(JSON.stringify(Array(300).fill(airdrop)));
  await first.stop();
  const size = readFileSync(journalIn(folder)).length;

  await (await Localnet.start(folder)).stop();
  const third = await Localnet.start(folder);
  t.after(() => third.stop());

  assert.ok(readFileSync(journalIn(folder)).length < size);
  assert.equal((await third.call("getBalance", wallet)).value, 600 * SOL);
  assert.equal((await third.call("getSignaturesForAddress", wallet)).length, 600);
});

test("a blockhash lasts 150 blocks, and the clock follows wall-clock time", async (t) => {
  const node = await Localnet.start(temporaryFolder(), "--slot-ms", "5");
  t.after(() => node.stop());
  const payer = await node.funded();
  const transaction = await node.sign([payer], memo("late"));
  const { value: latest } = await node.call("getLatestBlockhash");

  await eventually(async () => {
    const { context, value } = await node.call("isBlockhashValid", latest.blockhash);
    assert.equal(value, context.slot <= latest.lastValidBlockHeight);
    return !value;
  });

  const { error } = await node.send(transaction);
  assert.equal(error.message, "Transaction simulation failed: Blockhash not found");
  const earliest = Math.floor(Date.now() / 1000);
  const clock = await clockOf(node);
  assert.ok(earliest <= clock && clock <= Date.now() / 1000);
  assert.equal((await node.ask("localnet_advanceClock", 1)).error.code, -32601);
});

test("a port or folder that is in use is refused with a one-line message", async (t) => {
  const folder = temporaryFolder();
  const node = await Localnet.start(folder);
  t.after(() => node.stop());

  await assert.rejects(Localnet.startOn(node.port, temporaryFolder()), startupError(/is in use/));
  await assert.rejects(Localnet.start(folder), startupError(/Another node is using/));
});

test("a newer or damaged journal is refused and left as it is", async () => {
  const cases = [
    ['{"format":2}\n', /has format 2/],
    ['{"format":1,"genesis":{"hash":"x","unixTime":0}}\nnonsense\n{}\n', /damaged at line 2/],
  ] as const;
  for (const [content, why] of cases) {
    const folder = temporaryFolder();
    writeFileSync(journalIn(folder), content);

    await assert.rejects(Localnet.startOn(await freePort(), folder), startupError(why));
    assert.equal(readFileSync(journalIn(folder), "utf8"), content);
  }
});
