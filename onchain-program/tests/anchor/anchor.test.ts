// Anchor's own client, which knows nothing but the IDL, against a node over RPC.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import anchor, { type AnchorProvider, type Idl, type Program } from "@coral-xyz/anchor";
import {
  ComputeBudgetProgram,
  Connection,
  Keypair,
  LAMPORTS_PER_SOL,
  type PublicKey,
} from "@solana/web3.js";
import BN from "bn.js";
import { derive, dist, LOADER, NOBODY } from "../harness/wire.ts";
import { deploy } from "./deploy.ts";
import { type Node, startNode } from "./node.ts";

type Builder = ReturnType<Program["methods"][string]>;

let node: Node;
let connection: Connection;
let provider: AnchorProvider;
let computeLimit = 200_000;

async function funded(): Promise<Keypair> {
  const key = Keypair.generate();
  const signature = await connection.requestAirdrop(key.publicKey, 5 * LAMPORTS_PER_SOL);
  await connection.confirmTransaction({ signature, ...(await connection.getLatestBlockhash()) });
  return key;
}

/**
 * A client of a deployed program, which records the instructions and errors that it has exercised.
 */
class Client {
  private readonly exercised = new Set<string>();
  private readonly logged = new Set<string>();

  constructor(readonly program: Program) {}

  static async of(name: string): Promise<Client> {
    const address = await deploy(provider, dist(`${name}.so`));
    const idl: Idl = {
      ...JSON.parse(dist(`${name}.json`).toString()),
      address: address.toBase58(),
    };
    return new Client(new anchor.Program(idl, provider));
  }

  async send(builder: Builder, ...signers: Keypair[]): Promise<void> {
    // A different limit each time makes two equal calls on one blockhash distinct transactions.
    const unique = ComputeBudgetProgram.setComputeUnitLimit({ units: computeLimit++ });
    await builder.preInstructions([unique]).signers(signers).rpc();
    const { data, keys } = await builder.instruction();
    const sent = this.program.idl.instructions.find(({ discriminator }) =>
      data.subarray(0, 8).equals(Buffer.from(discriminator)),
    );
    this.exercised.add(`${sent?.name}`);
    const [adminLog] = derive(this.program.programId, "admin-log");
    if (keys.at(-1)?.pubkey.equals(adminLog)) this.logged.add(`${sent?.name}`);
  }

  async refused(name: string, builder: Builder, ...signers: Keypair[]): Promise<void> {
    await assert.rejects(this.send(builder, ...signers), (thrown) => {
      assert(thrown instanceof anchor.AnchorError, String(thrown));
      const declared = this.program.rawIdl.errors?.find((error) => error.name === name);
      assert.deepEqual(thrown.error.errorCode, { code: name, number: declared?.code });
      assert.equal(thrown.error.errorMessage, declared?.msg);
      return true;
    });
    this.exercised.add(name);
  }

  /** Fetches an account, and checks the fields that are given. */
  async assertAccount(
    type: string,
    address: PublicKey,
    expected: Record<string, unknown>,
  ): Promise<void> {
    const clients = this.program.account as Record<
      string,
      InstanceType<typeof anchor.AccountClient>
    >;
    const fields = (await clients[type].fetch(address)) as Record<string, unknown>;
    for (const [name, value] of Object.entries(expected))
      assert.equal(`${fields[name]}`, `${value}`, name);
  }

  /** The instructions that were sent and never named the admin log. */
  unlogged(): string[] {
    const names = this.program.idl.instructions.map(({ name }) => name);
    return names.filter((name) => !this.logged.has(name));
  }

  assertWholeIdlExercised(): void {
    const declared = [...this.program.idl.instructions, ...(this.program.rawIdl.errors ?? [])];
    assert.deepEqual(this.exercised, new Set(declared.map(({ name }) => name)));
  }
}

describe("Anchor's client", { timeout: 300_000 }, () => {
  before(async () => {
    node = await startNode();
    connection = new Connection(node.url, "confirmed");
    const options = { commitment: "confirmed", preflightCommitment: "confirmed" } as const;
    provider = new anchor.AnchorProvider(connection, new anchor.Wallet(await funded()), options);
  });
  after(() => {
    // web3.js has no close(), and would keep the process alive by reconnecting to the stopped node.
    Reflect.get(connection, "_rpcWebSocket").setAutoReconnect(false);
    return node.stop();
  });

  it("drives the rate limiter, and sees each error by name", async () => {
    const limiter = await Client.of("rate_limiter");
    const { methods, programId } = limiter.program;
    const [wallet, guardian, nextAdmin] = [await funded(), Keypair.generate(), Keypair.generate()];
    const [config, bump] = derive(programId, "global-config");
    const [bucket] = derive(programId, "client-bucket", wallet.publicKey);
    const asClient = { client: wallet.publicKey };
    const onClient = { clientWallet: wallet.publicKey };
    const consume = () => methods.consumeRequest().accounts(asClient);
    const limits = (max: number, burst: number) => ({
      maxRequests: new BN(max),
      windowSeconds: new BN(86_400),
      burstLimit: new BN(burst),
    });

    await limiter.refused("InvalidConfig", methods.initialize(limits(0, 5)));
    await limiter.send(methods.initialize(limits(1, 5)));
    await limiter.send(methods.registerClient().accounts(asClient), wallet);
    await limiter.send(consume(), wallet);
    await limiter.refused("RateLimitExceeded", consume(), wallet);
    await limiter.send(methods.updateConfig(limits(5, 1)));
    await limiter.refused("BurstLimitExceeded", consume(), wallet);
    await limiter.send(methods.blockClient().accounts(onClient));
    await limiter.refused("ClientBlocked", consume(), wallet);
    await limiter.send(methods.resetClient().accounts(onClient));
    await limiter.send(methods.togglePause());
    await limiter.refused("ProgramPaused", consume(), wallet);

    await limiter.send(methods.setGuardian(guardian.publicKey));
    const asGuardian = { authority: guardian.publicKey };
    await limiter.refused("Unauthorized", methods.setPaused(false).accounts(asGuardian), guardian);
    await limiter.send(methods.setBlocked(true).accounts({ ...onClient, ...asGuardian }), guardian);
    await limiter.assertAccount("clientBucket", bucket, {
      owner: wallet.publicKey,
      requestCount: 0,
      totalRequests: 1,
      isBlocked: true,
    });
    await limiter.send(methods.setPaused(false));
    await limiter.send(methods.setLimits(null, new BN(30), null, 1));
    await limiter.send(methods.proposeAdmin(nextAdmin.publicKey));
    await limiter.assertAccount("globalConfig", config, {
      ...limits(5, 1),
      windowSeconds: 30,
      admin: provider.publicKey,
      isPaused: false,
      bump,
      mode: 1,
      guardian: guardian.publicKey,
      pendingAdmin: nextAdmin.publicKey,
    });

    await limiter.send(
      methods.acceptAdmin().accounts({ newAdmin: nextAdmin.publicKey }),
      nextAdmin,
    );
    await limiter.assertAccount("globalConfig", config, { admin: nextAdmin.publicKey });
    await limiter.send(
      methods.reclaimAdmin().accounts({ programData: derive(LOADER, programId)[0] }),
    );
    await limiter.assertAccount("globalConfig", config, {
      admin: provider.publicKey,
      guardian: NOBODY,
    });
    limiter.assertWholeIdlExercised();
    assert.deepEqual(limiter.unlogged(), ["registerClient", "consumeRequest"]);

    const named = { globalConfig: config, authority: provider.publicKey };
    await limiter.send(methods.setPaused(true).accountsPartial(named));
    const [adminLog] = derive(programId, "admin-log");
    await limiter.send(methods.setPaused(false).accountsStrict({ ...named, adminLog }));
  });

  it("drives the owner limiter, and sees each error by name", async () => {
    const limiter = await Client.of("owner_limiter");
    const { methods, programId } = limiter.program;
    const owner = Keypair.generate();
    const [rateLimitAccount] = derive(programId, "rate_limit", owner.publicKey);
    const asOwner = { owner: owner.publicKey };
    const initialize = (limit: number) =>
      methods.initializeLimiter(new BN(limit), new BN(86_400)).accounts(asOwner);

    await limiter.send(initialize(0));
    await limiter.send(methods.declineLimiter().accounts(asOwner), owner);
    await limiter.send(initialize(1));
    await limiter.refused(
      "Unauthorized",
      methods.checkRequest().accountsPartial({ rateLimitAccount }),
    );
    await limiter.send(methods.checkRequest().accounts(asOwner), owner);
    await limiter.refused("RateLimitExceeded", methods.checkRequest().accounts(asOwner), owner);
    await limiter.refused("InvalidLimiter", methods.declineLimiter().accounts(asOwner), owner);
    await limiter.assertAccount("rateLimitAccount", rateLimitAccount, {
      ...asOwner,
      requestCount: 1,
      limit: 1,
      windowDuration: 86_400,
    });
    limiter.assertWholeIdlExercised();
  });
});
