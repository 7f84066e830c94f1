package dev.ratectl.bench.commands;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;
import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.CompletedProcess;
import dev.ratectl.bench.lab.RatectlLauncher;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import tools.jackson.databind.JsonNode;

/** The benchmarks that run on the sandbox's Solana VM. */
public record ChainBenchmarks(BenchmarkEnvironment environment) {
  private static final int BUCKETS = 100_000;

  /**
   * Measures the maximum compute units of an allowed request, whether it is the first of a window
   * or a later one.
   */
  public BenchmarkResult computeUnits() {
    RatectlLauncher ratectl = environment.ratectl();
    ratectl.json("client register");
    List<BenchmarkMeasurement> measurements = new ArrayList<>();
    for (String mode : List.of("fixed_window", "token_bucket")) {
      ratectl.json("chain set --max-requests 100 --burst 100 --window 1h --mode " + mode);
      measurements.addAll(
          new BenchmarkRounds(0, 3)
              .alternate(List.of(mode), one -> one, "compute units", one -> consume()));
    }
    return BenchmarkResult.of(
        measurements, BenchmarkTarget.atMost(275, "compute units", measurements.get(0).highest()));
  }

  public BenchmarkResult blockWallets() throws IOException {
    int wallets = 1_000;
    Path file = newWallets(wallets);
    long before = blockedCount(environment.ratectl());
    try (SlowRpcProxy proxy = new SlowRpcProxy(environment.sandbox("rpcUrl"))) {
      long start = System.nanoTime();
      JsonNode result =
          environment.ratectl().json("client block --url " + proxy.url(), "--file", file);
      double seconds = (System.nanoTime() - start) / 1e9;
      requireEqual("Newly blocked wallets", blockedCount(environment.ratectl()) - before, wallets);
      double transactions = result.get("signatures").size();
      return BenchmarkResult.of(
          List.of(
              BenchmarkMeasurement.of("transactions", "", transactions),
              BenchmarkMeasurement.of("time", "s", seconds)),
          BenchmarkTarget.atLeast(10, "wallets per transaction", wallets / transactions),
          BenchmarkTarget.atLeast(3, "transactions in flight", proxy.maxInFlight()));
    }
  }

  /** The sandbox slows down as it gains accounts, so the proxy fakes the buckets. */
  public BenchmarkResult listBuckets() throws IOException {
    String program = environment.sandbox("programId");
    try (SlowRpcProxy proxy = new SlowRpcProxy(environment.sandbox("rpcUrl"))) {
      proxy.stubProgramAccounts(
          addresses(BUCKETS).stream().map(wallet -> bucket(wallet, program)).toList().toString());
      CompletedProcess list =
          CompletedProcess.run(
              environment
                  .ratectl()
                  .withHeap(256)
                  .command("client list --timeout 2m --url", proxy.url()));
      long rows = list.output().lines().filter(line -> line.matches("\\w{32,44} .*")).count();
      requireEqual("Listed buckets", rows, BUCKETS);
      return BenchmarkResult.of(
          List.of(BenchmarkMeasurement.of("client list", "s", list.millis() / 1e3)),
          BenchmarkTarget.atLeast(BUCKETS, "buckets listed in a 256 MB heap", (double) rows));
    }
  }

  private static String bucket(Address wallet, String program) {
    ByteWriter data =
        new ByteWriter().bytes(AnchorDiscriminators.account("ClientBucket")).bytes(wallet.bytes());
    data.u64(1).u64(1_700_000_000).u64(1).bool(false).u8(255);
    List<String> encoded = List.of(Base64.getEncoder().encodeToString(data.toBytes()), "base64");
    var account = Map.of("data", encoded, "executable", false, "lamports", 1, "owner", program);
    return Json.write(Map.of("pubkey", wallet.toString(), "account", account));
  }

  private double consume() {
    JsonNode decision = environment.ratectl().json("client consume");
    require(decision.get("allowed").asBoolean(), "A request was denied.");
    return decision.get("computeUnits").asDouble();
  }

  /** Writes a file of wallets, and airdrops the rent for their buckets to the admin. */
  private Path newWallets(int count) throws IOException {
    environment.ratectl().json("wallet airdrop " + count / 500);
    return Files.write(
        environment.file("wallets.txt"), addresses(count).stream().map(Address::toString).toList());
  }

  private static List<Address> addresses(int count) {
    Random random = new Random(count);
    List<Address> addresses = new ArrayList<>();
    for (byte[] bytes = new byte[Address.SIZE]; addresses.size() < count; ) {
      random.nextBytes(bytes);
      addresses.add(Address.of(bytes));
    }
    return addresses;
  }

  private static long blockedCount(RatectlLauncher ratectl) {
    return ratectl.json("client list --blocked --timeout 2m").get("clients").size();
  }
}
