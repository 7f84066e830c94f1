import { createHash } from "node:crypto";
import { once } from "node:events";
import * as web3 from "@solana/web3.js";
import WebSocket from "ws";
import * as build from "../client.ts";
import { testMatchesValidator, type Run } from "./compare.ts";
import { upload } from "./upload.ts";

const { eventually, memo, signOn, SOL, transfer } = build;
const CONFIRMED = { commitment: "confirmed" };
const BASE64 = { ...CONFIRMED, encoding: "base64" };
const UNKNOWN_SIGNATURE = "2".repeat(87);
const budget = web3.ComputeBudgetProgram;

/** Records the simulation of a transaction, and also its preflight error if it should fail. */
async function simulateAndPreflight({ ask, node, note }: Run, transaction: string, fails: boolean) {
  await ask("simulateTransaction", transaction, { ...BASE64, sigVerify: true });
  if (fails) note("preflight", await node.send(transaction));
}

async function landAndRead({ ask, node }: Run, transaction: string): Promise<string> {
  const signature = await node.land(transaction);
  await ask("getSignatureStatuses", [signature, UNKNOWN_SIGNATURE]);
  await eventually(
    async () =>
      (await node.call("getTransaction", signature, {
        ...CONFIRMED,
        maxSupportedTransactionVersion: 1,
      })) !== null,
  );
  await ask("getTransaction", signature, { ...CONFIRMED, maxSupportedTransactionVersion: 1 });
  return signature;
}

testMatchesValidator("the cluster describes itself", async ({ ask, key }) => {
  for (const method of ["getHealth", "getEpochInfo", "getEpochSchedule", "getLatestBlockhash"]) {
    await ask(method);
  }
  for (const size of [0, 66, 10_485_760, 10_485_761]) {
    await ask("getMinimumBalanceForRentExemption", size);
  }
  await ask("isBlockhashValid", `${key("any").publicKey}`);
  await ask("getTransaction", UNKNOWN_SIGNATURE);
});

testMatchesValidator("bad requests are refused", async ({ ask, key, node, note }) => {
  const address = `${key("any").publicKey}`;
  const requests: [string, ...unknown[]][] = [
    ["noSuchMethod"],
    ["getHealth", 1, "x"],
    ["getBlockTime", 1, 2],
    ["sendTransaction", "AAAA", { preflightCommitment: "soon" }],
    ["sendTransaction", "AAA", BASE64],
    ["getBalance"],
    ["getBalance", 7],
    ["getBalance", "abc"],
    ["getBalance", "0OIl"],
    ["getBalance", address, {}, 1],
    ["getBalance", address, "confirmed"],
    ["getBalance", address, { commitment: "soon" }],
    ["getBalance", address, { minContextSlot: 2n ** 60n }],
    ["getBlockHeight", { minContextSlot: 2n ** 60n }],
    ["getSlot", { minContextSlot: -1 }],
    ["getAccountInfo", address, { encoding: "hex" }],
    ["getAccountInfo", address, { dataSlice: { offset: 1 } }],
    ["getMultipleAccounts", Array(101).fill(address)],
    ["getProgramAccounts", address, { filters: Array(5).fill({ dataSize: 1 }) }],
    [
      "getProgramAccounts",
      address,
      { filters: [{ memcmp: { offset: 0, bytes: "1".repeat(129) } }] },
    ],
    ["getSignatureStatuses", Array(257).fill(UNKNOWN_SIGNATURE)],
    ["getSignatureStatuses", [address]],
    ["getTransaction", UNKNOWN_SIGNATURE, { commitment: "processed" }],
    ["getSignaturesForAddress", address, { limit: 1001 }],
    ["getSignaturesForAddress", address, { before: UNKNOWN_SIGNATURE }],
    ["getSignaturesForAddress", address, { until: UNKNOWN_SIGNATURE }],
    ["getRecentPrioritizationFees", Array(129).fill(address)],
    ["isBlockhashValid", "abc"],
    ["sendTransaction", "AAAA", { encoding: "json" }],
    ["sendTransaction", "A".repeat(1648), BASE64],
    ["sendTransaction", "A".repeat(1644), BASE64],
    ["sendTransaction", "AQID", BASE64],
    ["sendTransaction", "A".repeat(64), BASE64],
    ["sendTransaction", "AA!A", BASE64],
    ["sendTransaction", "1O1"],
    ["getFeeForMessage", "AQID"],
  ];
  for (const request of requests) await ask(...request);
  for (const body of [
    "{",
    "[]",
    "7",
    '{"id":1}',
    '{"jsonrpc":"2.0","method":"getHealth"}',
    " ".repeat(60_000),
  ]) {
    const response = await node.post(body);
    note(body.trim(), [response.status, await response.text()]);
  }
});

testMatchesValidator("accounts are read in each form", async ({ ask, key, node }) => {
  const payer = await node.funded(key("payer"));
  const [small, large, programId] = [key("small"), key("large"), key("program").publicKey];
  const create = (account: web3.Keypair, space: number) => {
    const keys = { fromPubkey: payer.publicKey, newAccountPubkey: account.publicKey };
    return web3.SystemProgram.createAccount({ ...keys, lamports: SOL, space, programId });
  };
  await node.land(await node.sign([payer, small, large], create(small, 9), create(large, 129)));

  const addresses = [small, large, key("missing")].map(({ publicKey }) => `${publicKey}`);
  for (const encoding of [undefined, "base58", "base64", "jsonParsed"]) {
    for (const dataSlice of [undefined, { offset: 7, length: 5 }]) {
      const settings = { ...CONFIRMED, encoding, dataSlice };
      for (const address of addresses) await ask("getAccountInfo", address, settings);
      await ask("getMultipleAccounts", addresses, settings);
    }
  }
  for (const filter of [
    { dataSize: 9 },
    { memcmp: { offset: 8, bytes: "11" } },
    { memcmp: { offset: 0, bytes: "AAA=", encoding: "base64" } },
  ]) {
    await ask("getProgramAccounts", `${programId}`, { ...BASE64, filters: [filter] });
  }
  await ask("getProgramAccounts", `${programId}`, { ...BASE64, withContext: true });
});

testMatchesValidator("a transaction is priced, simulated, landed and found", async (run) => {
  const { ask, key, node, note } = run;
  const [payer, to] = [await node.funded(key("payer")), key("to").publicKey];
  const message = new web3.TransactionMessage({
    payerKey: payer.publicKey,
    recentBlockhash: await node.blockhash(),
    instructions: [budget.setComputeUnitPrice({ microLamports: 1234 }), transfer(payer, to, SOL)],
  });
  const legacy = message.compileToLegacyMessage();
  const transaction = build.signMessage(legacy, [payer]);

  await ask("getFeeForMessage", legacy.serialize().toString("base64"), CONFIRMED);
  const accounts = { addresses: [`${to}`, `${key("missing").publicKey}`] };
  const replacing = { ...BASE64, replaceRecentBlockhash: true };
  await ask("simulateTransaction", transaction, {
    ...replacing,
    accounts,
    innerInstructions: true,
  });
  await ask("simulateTransaction", transaction, { ...replacing, sigVerify: true });
  const first = await landAndRead(run, transaction);
  await ask("getTransaction", first, CONFIRMED);
  await simulateAndPreflight(run, transaction, true);
  const second = await landAndRead(run, build.signMessage(message.compileToV0Message(), [payer]));
  await ask("getTransaction", second, CONFIRMED);
  for (const page of [{}, { limit: 1 }, { before: second }, { until: first }]) {
    await ask("getSignaturesForAddress", `${to}`, { ...CONFIRMED, ...page });
  }
  const { slot } = await node.status(first);
  const fees: { slot: number }[] = await node.call("getRecentPrioritizationFees", [`${to}`]);
  note(
    "price",
    fees.find((fee) => fee.slot === slot),
  );
  legacy.recentBlockhash = `${to}`;
  await ask("getFeeForMessage", legacy.serialize().toString("base64"), CONFIRMED);
});

testMatchesValidator("memos are listed with their transactions", async ({ ask, key, node }) => {
  const [payer, to] = [await node.funded(key("payer")), key("to").publicKey];
  const memos = [memo('hé "x"\n'), memo("two")];
  const signature = await node.land(await node.sign([payer], transfer(payer, to, SOL), ...memos));
  await eventually(async () => (await node.call("getTransaction", signature, CONFIRMED)) !== null);
  await ask("getSignaturesForAddress", `${to}`, CONFIRMED);
});

testMatchesValidator("transactions that cannot land fail preflight", async (run) => {
  const { key, node } = run;
  const [payer, poor] = [await node.funded(key("payer")), await node.funded(key("poor"), 891_000)];
  const pay = (from: web3.Keypair) => transfer(from, key("to").publicKey, SOL);
  const forged = Buffer.from(await node.sign([payer], pay(payer)), "base64").fill(7, 1, 9);
  const limit = budget.setComputeUnitLimit({ units: 1000 });
  for (const transaction of [
    forged.toString("base64"),
    signOn(`${key("hash").publicKey}`, [payer], pay(payer)),
    await node.sign([key("nobody")], pay(key("nobody"))),
    await node.sign([poor], pay(poor)),
    await node.sign([poor], budget.setComputeUnitPrice({ microLamports: SOL }), pay(poor)),
    await node.sign([payer], limit, limit),
  ]) {
    await simulateAndPreflight(run, transaction, true);
  }
});

testMatchesValidator("failed transactions land and pay their fee", async (run) => {
  const { key, node } = run;
  const [payer, to] = [await node.funded(key("payer")), key("to").publicKey];
  for (const instructions of [
    [transfer(payer, to, 99 * SOL)],
    [transfer(payer, to, 1)],
    [budget.setComputeUnitLimit({ units: 200 }), transfer(payer, to, SOL)],
    [memo("to a missing program", to)],
    [memo("to a wallet", (await node.funded(key("wallet"))).publicKey)],
  ]) {
    const transaction = await node.sign([payer], ...instructions);
    await simulateAndPreflight(run, transaction, true);
    await landAndRead(run, transaction);
  }
});

testMatchesValidator("a nonce is used only once, even by a failed transaction", async (run) => {
  const { key, node } = run;
  const [payer, nonce, to] = [await node.funded(key("payer")), key("nonce"), key("to").publicKey];
  await landAndRead(run, await node.sign([payer, nonce], ...build.createNonce(payer, nonce)));
  for (const lamports of [SOL, 99 * SOL]) {
    await nextSlot(run);
    const instruction = transfer(payer, to, lamports);
    const transaction = await build.signOnNonce(node, payer, nonce.publicKey, instruction);
    await simulateAndPreflight(run, transaction, false);
    await landAndRead(run, transaction);
    await nextSlot(run);
    await simulateAndPreflight(run, transaction, true);
  }
});

testMatchesValidator(
  "a subscriber is notified of a signature once",
  async ({ key, node, note }) => {
    const payer = await node.funded(key("payer"));
    const { hostname, port } = new URL(node.url);
    const socket = new WebSocket(`ws://${hostname}:${Number(port) + 1}`);
    const received: build.Json[] = [];
    socket.on("message", (data) => received.push(JSON.parse(`${data}`)));
    await once(socket, "open");
    const request = (method: string, ...params: unknown[]) =>
      socket.send(JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }));

    const failing = await node.sign([payer], transfer(payer, key("to").publicKey, 99 * SOL));
    request("signatureSubscribe", await node.land(failing), CONFIRMED);
    await eventually(() => received.length === 2);
    request("signatureUnsubscribe", received[0].result);
    await eventually(() => received.length === 3);

    socket.close();
    note("subscribed", typeof received[0].result);
    note("then", received.slice(1));
  },
);

testMatchesValidator(
  "the rate-limiter is deployed, creates an account and returns data",
  async (run) => {
    const { key, node } = run;
    const [admin, program] = [await node.funded(key("admin")), key("program")];
    await landAndRead(run, await upload(node, admin, key("buffer"), program, "rate_limiter.so"));
    await nextSlot(run);

    const programId = program.publicKey;
    const [config] = web3.PublicKey.findProgramAddressSync(
      [Buffer.from("global-config")],
      programId,
    );
    const keys = [
      { pubkey: config, isSigner: false, isWritable: true },
      { pubkey: admin.publicKey, isSigner: true, isWritable: true },
      { pubkey: web3.SystemProgram.programId, isSigner: false, isWritable: false },
    ];
    const limits = (max: bigint) => Buffer.from(BigInt64Array.of(max, 60n, 10n).buffer);
    for (const [name, values, fails] of [
      ["initialize", limits(0n), true],
      ["initialize", limits(5n), false],
      ["set_paused", Buffer.of(1), false],
    ] as const) {
      const tag = createHash("sha256").update(`global:${name}`).digest().subarray(0, 8);
      const data = Buffer.concat([tag, values]);
      const transaction = await node.sign(
        [admin],
        new web3.TransactionInstruction({ programId, keys, data }),
      );
      await simulateAndPreflight(run, transaction, fails);
      await landAndRead(run, transaction);
    }
  },
);

async function nextSlot({ node }: Run): Promise<void> {
  const slot = await node.call("getSlot", { commitment: "processed" });
  await eventually(async () => (await node.call("getSlot", CONFIRMED)) > slot);
}
