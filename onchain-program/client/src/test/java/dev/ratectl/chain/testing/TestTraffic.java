package dev.ratectl.chain.testing;

import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.loader.ProgramImage;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Sends requests, and what only looks like them. Each call returns once the node lists it. */
public final class TestTraffic {
  private final TestChain chain;
  private final Deployment deployment;
  private final Keypair wallet;
  private Address vaultProgram;

  public TestTraffic(TestLimiter limiter) {
    chain = limiter.chain();
    deployment = new Deployment(limiter.program());
    wallet = limiter.client();
  }

  public Keypair wallet() {
    return wallet;
  }

  public Instruction request() {
    return deployment.consume(wallet.address());
  }

  /** Makes this many requests in one transaction. */
  public void consume(int requests) {
    send(Collections.nCopies(requests, request()).toArray(Instruction[]::new));
  }

  /** Sends a successful transaction that names the program and its accounts, and calls neither. */
  public void mention() {
    Instruction transfer = NativeInstructions.transfer(wallet.address(), wallet.address(), 1);
    var accounts = new ArrayList<>(transfer.accounts());
    accounts.addAll(request().accounts());
    accounts.add(AccountMeta.readOnly(deployment.program()));
    send(
        new Instruction(transfer.program(), accounts, transfer.data()),
        NativeInstructions.memo("Program " + deployment.program() + " invoke [1]"));
  }

  /** Lands a transaction whose request is undone, because a later instruction fails. */
  public void fail() {
    Instruction overdraft =
        NativeInstructions.transfer(wallet.address(), Keypair.generate().address(), Long.MAX_VALUE);
    Message message = Message.compile(wallet.address(), blockhash(), List.of(request(), overdraft));
    land(Transaction.unsigned(message).signedBy(List.of(wallet)).bytes());
  }

  /** Wraps an instruction so that another program makes the call. */
  public Instruction throughCpi(Instruction inner) {
    var accounts =
        new ArrayList<>(
            List.of(AccountMeta.signer(wallet.address()), AccountMeta.readOnly(inner.program())));
    accounts.addAll(inner.accounts());
    byte[] data = AnchorDiscriminators.instruction("execute").bytes(inner.data()).toBytes();
    return new Instruction(vaultProgram(), accounts, data);
  }

  public void send(Instruction... instructions) {
    awaitListed(chain.sender().send(Draft.of(wallet, instructions)).signature().toString());
  }

  /** Sends a signed transaction without simulating it. */
  public void land(byte[] transaction) {
    var params =
        List.of(
            Base64.getEncoder().encodeToString(transaction),
            Map.of(
                "encoding", "base64", "skipPreflight", true, "preflightCommitment", "confirmed"));
    awaitListed(chain.rpc().nodes().call("sendTransaction", params, Json::text));
  }

  public Blockhash blockhash() {
    var params = List.of(Map.of("commitment", "confirmed"));
    Json latest = chain.rpc().nodes().call("getLatestBlockhash", params, json -> json.get("value"));
    return Blockhash.parse(latest.get("blockhash").text());
  }

  private Address vaultProgram() {
    if (vaultProgram == null) {
      Path image =
          Path.of(System.getProperty("ratectl.checkout"), "onchain-program/dist/test_vault.so");
      try {
        vaultProgram = chain.deploy(new ProgramImage(Files.readAllBytes(image)), wallet);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return vaultProgram;
  }

  /** A real node indexes a transaction a moment after it confirms it. */
  private void awaitListed(String signature) {
    var params = List.of(wallet.address(), Map.of("commitment", "confirmed", "limit", 20));
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                chain
                    .rpc()
                    .nodes()
                    .call("getSignaturesForAddress", params, Json::toString)
                    .contains(signature));
  }
}
