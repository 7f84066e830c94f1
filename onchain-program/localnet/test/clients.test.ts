import assert from "node:assert/strict";
import { after, test } from "node:test";
import * as kit from "@solana/kit";
import * as web3 from "@solana/web3.js";
import { eventually, memo, signMessage, SOL, transfer } from "./client.ts";
import { Localnet, temporaryFolder } from "./node.ts";

const node = await Localnet.start(temporaryFolder());
const connection = new web3.Connection(node.url, "confirmed");
after(async () => {
  // web3.js would reconnect forever if the node stopped before its idle socket was closed.
  const { _rpcWebSocket } = connection as unknown as { _rpcWebSocket: { ready: boolean } };
  await eventually(() => !_rpcWebSocket.ready);
  await node.stop();
});

test("web3.js sends one instruction twice, and is notified of both", async () => {
  const [payer, to] = [await node.funded(), web3.Keypair.generate().publicKey];
  const balances: number[] = [];
  const logged: string[] = [];
  const accountWatch = connection.onAccountChange(to, ({ lamports }) => balances.push(lamports));
  const logWatch = connection.onLogs(to, ({ signature }) => logged.push(signature));
  // Subscriptions are made in order, so a notification of the last proves the others.
  let slots = 0;
  const slotWatch = connection.onSlotChange(() => slots++);
  await eventually(() => slots > 0);

  const signatures: string[] = [];
  for (let i = 0; i < 2; i++) {
    const lifetime = await connection.getLatestBlockhash();
    const transaction = new web3.Transaction(lifetime).add(transfer(payer, to, SOL));
    transaction.sign(payer);
    const signature = await connection.sendRawTransaction(transaction.serialize());
    await connection.confirmTransaction({ signature, ...lifetime });
    signatures.push(signature);
  }

  await eventually(() => balances.length === 2 && logged.length === 2);
  assert.deepEqual([balances, logged], [[SOL, 2 * SOL], signatures]);
  await connection.removeAccountChangeListener(accountWatch);
  await connection.removeOnLogsListener(logWatch);
  await connection.removeSlotChangeListener(slotWatch);
});

test("web3.js uses a lookup table, and reads its transactions back", async () => {
  const [payer, to] = [await node.funded(), web3.Keypair.generate().publicKey];
  const roles = { authority: payer.publicKey, payer: payer.publicKey };
  const recentSlot = await connection.getSlot();
  const tables = web3.AddressLookupTableProgram;
  const [create, lookupTable] = tables.createLookupTable({ ...roles, recentSlot });
  const extend = tables.extendLookupTable({ ...roles, lookupTable, addresses: [to] });
  const setUp = await node.land(await node.sign([payer], create, extend));
  const { slot } = await node.status(setUp);
  await eventually(async () => (await connection.getSlot()) > slot);
  const { value: table } = await connection.getAddressLookupTable(lookupTable);
  assert.ok(table);

  const message = new web3.TransactionMessage({
    payerKey: payer.publicKey,
    recentBlockhash: await node.blockhash(),
    instructions: [transfer(payer, to, SOL)],
  }).compileToV0Message([table]);
  const signature = await node.land(signMessage(message, [payer]));

  const found = await connection.getTransaction(signature, { maxSupportedTransactionVersion: 0 });
  assert.deepEqual(found?.meta?.loadedAddresses?.writable.map(String), [`${to}`]);
  assert.equal(await node.balance(to), SOL);
  await assert.rejects(connection.getTransaction(signature), { code: -32015 });
  const { meta } = await node.call("getTransaction", setUp);
  assert.equal(meta.innerInstructions[0].instructions[0].stackHeight, 2);
});

for (const version of ["legacy", 0, 1] as const) {
  test(`kit airdrops, then sends and confirms a transaction of version ${version}`, async () => {
    const rpc = kit.createSolanaRpc(kit.devnet(node.url));
    const rpcSubscriptions = kit.createSolanaRpcSubscriptions(
      kit.devnet(`ws://127.0.0.1:${node.port + 1}`),
    );
    const payer = await kit.generateKeyPairSigner();
    await kit.airdropFactory({ rpc, rpcSubscriptions })({
      commitment: "finalized",
      lamports: kit.lamports(BigInt(SOL)),
      recipientAddress: payer.address,
    });
    const { value: lifetime } = await rpc.getLatestBlockhash().send();
    const { programId, data } = memo("from kit");
    const signed = await kit.pipe(
      kit.createTransactionMessage({ version }),
      (draft) => kit.setTransactionMessageFeePayerSigner(payer, draft),
      (draft) => kit.setTransactionMessageLifetimeUsingBlockhash(lifetime, draft),
      (draft) => kit.setTransactionMessageComputeUnitLimit(100_000, draft),
      (draft) => kit.setTransactionMessageLoadedAccountsDataSizeLimit(1_000_000, draft),
      (draft) =>
        kit.appendTransactionMessageInstruction(
          { programAddress: kit.address(`${programId}`), data },
          draft,
        ),
      (draft) => kit.signTransactionMessageWithSigners(draft),
    );
    kit.assertIsTransactionWithBlockhashLifetime(signed);

    const send = kit.sendAndConfirmTransactionFactory({ rpc, rpcSubscriptions });
    await send(signed, { commitment: "confirmed" });

    const signature = kit.getSignatureFromTransaction(signed);
    const found = await node.call("getTransaction", signature, {
      maxSupportedTransactionVersion: 1,
    });
    assert.deepEqual([found.version, found.meta.err], [version, null]);
  });
}
