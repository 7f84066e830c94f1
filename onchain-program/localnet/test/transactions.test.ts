import assert from "node:assert/strict";
import { after, test } from "node:test";
import * as web3 from "@solana/web3.js";
import { createNonce, memo, signOn, signOnNonce, SOL, transfer } from "./client.ts";
import { Localnet, temporaryFolder } from "./node.ts";

const node = await Localnet.start(temporaryFolder(), "--slot-ms", "60000");
after(() => node.stop());
const randomAddress = () => web3.Keypair.generate().publicKey;

test("a transfer is final at once, and history has its fee, balances and memo", async () => {
  const [payer, to] = [await node.funded(), randomAddress()];

  const { result } = await node.send(
    await node.sign([payer], transfer(payer, to, SOL), memo("hé")),
  );

  assert.equal((await node.status(result)).confirmationStatus, "finalized");
  const { meta } = await node.call("getTransaction", result);
  assert.equal(meta.fee, 5000);
  assert.deepEqual(meta.postBalances.slice(0, 2), [9 * SOL - 5000, SOL]);
  const [entry] = await node.call("getSignaturesForAddress", `${to}`);
  assert.deepEqual([entry.signature, entry.memo], [result, "[3] hé"]);
});

test("the same bytes land once, with or without preflight", async () => {
  const [payer, to] = [await node.funded(), randomAddress()];
  const transaction = await node.sign([payer], transfer(payer, to, SOL));
  await node.send(transaction);

  const { error } = await node.send(transaction);
  await node.land(transaction);

  assert.deepEqual(
    [error.code, error.message, error.data.err],
    [
      -32002,
      "Transaction simulation failed: This transaction has already been processed",
      "AlreadyProcessed",
    ],
  );
  assert.equal(await node.balance(to), SOL);
});

test("a forged signature fails preflight, and is dropped without it", async () => {
  const payer = await node.funded();
  const bytes = Buffer.from(await node.sign([payer], memo("forged")), "base64");
  bytes.writeUInt8(bytes.readUInt8(5) ^ 1, 5);

  const { error } = await node.send(bytes.toString("base64"));
  const { result } = await node.send(bytes.toString("base64"), { skipPreflight: true });

  assert.equal(error.data.err, "SignatureFailure");
  assert.equal(await node.status(result), null);
});

test("a failure that lands pays its fee, even when its program does not exist", async () => {
  const payer = await node.funded();

  const overdrawn = await node.land(
    await node.sign([payer], transfer(payer, randomAddress(), 99 * SOL)),
  );
  const missing = await node.land(await node.sign([payer], memo("x", randomAddress())));

  assert.deepEqual((await node.status(overdrawn)).err, { InstructionError: [0, { Custom: 1 }] });
  assert.equal((await node.status(missing)).err, "ProgramAccountNotFound");
  assert.equal(await node.balance(payer.publicKey), 10 * SOL - 10_000);
});

test("a durable nonce is advanced by a success and by a failure", async () => {
  const [payer, nonce] = [await node.funded(), web3.Keypair.generate()];
  await node.land(await node.sign([payer, nonce], ...createNonce(payer, nonce)));

  for (const lamports of [SOL, 99 * SOL]) {
    const first = await signOnNonce(
      node,
      payer,
      nonce.publicKey,
      transfer(payer, randomAddress(), lamports),
    );
    const rival = await signOnNonce(node, payer, nonce.publicKey, memo("rival"));
    await node.land(first);

    assert.equal((await node.send(rival)).error.data.err, "BlockhashNotFound");
  }
});

test("a simulation shows accounts and fee, and changes nothing", async () => {
  const [payer, to] = [await node.funded(), randomAddress()];
  const transaction = signOn(`${randomAddress()}`, [payer], transfer(payer, to, SOL));

  const { value } = await node.call("simulateTransaction", transaction, {
    encoding: "base64",
    replaceRecentBlockhash: true,
    accounts: { addresses: [`${to}`] },
  });

  assert.deepEqual([value.err, value.fee, value.accounts[0].lamports], [null, 5000, SOL]);
  assert.equal(await node.balance(to), 0);
});

test("amounts past 2^53 keep every digit", async () => {
  const [wallet, lamports] = [randomAddress(), 2n ** 53n + 1n];

  await node.call("requestAirdrop", `${wallet}`, lamports);

  const { value } = await node.call("getAccountInfo", `${wallet}`);
  assert.deepEqual([value.lamports, value.rentEpoch], [lamports, 2n ** 64n - 1n]);
});

test("no truncation or changed byte of a transaction brings the node down", async () => {
  const payer = await node.funded();
  const valid = Buffer.from(
    await node.sign([payer], transfer(payer, randomAddress(), SOL)),
    "base64",
  );
  const structural = [0, 65, 66, 67, 68, ...Array.from({ length: 7 }, (_, i) => 197 + i)];
  const mutants = [
    ...structural.map((length) => valid.subarray(0, length)),
    ...structural.flatMap((at) =>
      [0, 2, 0x7f, 0x80, 0x81, 0xff].map((byte) => Buffer.from(valid).fill(byte, at, at + 1)),
    ),
  ];

  for (const mutant of mutants) {
    const { error } = await node.ask("simulateTransaction", mutant.toString("base64"), {
      encoding: "base64",
    });
    assert.equal(error?.code ?? -32602, -32602, mutant.toString("hex"));
  }
});

test("program accounts are filtered and sliced", async () => {
  const [payer, programId] = [await node.funded(), randomAddress()];
  for (const space of [8, 16]) {
    const account = web3.Keypair.generate();
    const keys = { fromPubkey: payer.publicKey, newAccountPubkey: account.publicKey };
    const create = web3.SystemProgram.createAccount({ ...keys, lamports: SOL, space, programId });
    await node.land(await node.sign([payer, account], create));
  }
  const find = async (...filters: object[]) => {
    const settings = { encoding: "base64", dataSlice: { offset: 1, length: 3 }, filters };
    const found: { account: { space: number; data: string[] } }[] = await node.call(
      "getProgramAccounts",
      `${programId}`,
      settings,
    );
    return found.map(({ account }) => [account.space, account.data[0]]);
  };

  assert.deepEqual(await find({ dataSize: 8 }), [[8, "AAAA"]]);
  assert.deepEqual(await find({ memcmp: { offset: 15, bytes: "1" } }), [[16, "AAAA"]]);
  assert.deepEqual(await find({ memcmp: { offset: 0, bytes: "2" } }), []);
});
