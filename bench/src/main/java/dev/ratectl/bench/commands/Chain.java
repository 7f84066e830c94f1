package dev.ratectl.bench.commands;

import static dev.ratectl.bench.figures.Checks.require;
import static dev.ratectl.bench.figures.Checks.requireEqual;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import dev.ratectl.bench.lab.Lab;
import dev.ratectl.bench.lab.Launcher;
import dev.ratectl.bench.lab.Run;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.transaction.Anchor;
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
public record Chain(Lab lab) {
  private static final int BUCKETS = 100_000;

  /**
   * Measures the maximum compute units of an allowed request, whether it is the first of a window
   * or a later one.
   */
  public Row computeUnits() {
    Launcher ratectl = lab.ratectl();
    ratectl.json("client register");
    List<Figure> figures = new ArrayList<>();
    for (String mode : List.of("fixed_window", "token_bucket")) {
      ratectl.json("chain set --max-requests 100 --burst 100 --window 1h --mode " + mode);
      figures.addAll(
          new Rounds(0, 3).alternate(List.of(mode), one -> one, "compute units", one -> consume()));
    }
    return Row.of(figures, Target.atMost(350, "compute units", figures.get(0).highest()));
  }

  public Row blockWallets() throws IOException {
    int wallets = 1_000;
    Path file = newWallets(wallets);
    long before = blocked(lab.ratectl());
    try (DistantNode node = new DistantNode(lab.sandbox("rpcUrl"))) {
      long start = System.nanoTime();
      JsonNode result = lab.ratectl().json("client block --url " + node.url(), "--file", file);
      double seconds = (System.nanoTime() - start) / 1e9;
      requireEqual("Newly blocked wallets", blocked(lab.ratectl()) - before, wallets);
      double transactions = result.get("signatures").size();
      return Row.of(
          List.of(Figure.of("transactions", "", transactions), Figure.of("time", "s", seconds)),
          Target.atLeast(10, "wallets a transaction", wallets / transactions),
          Target.atLeast(3, "transactions in flight", node.mostInFlight()));
    }
  }

  /** The sandbox slows down as it gains accounts, so the proxy fakes the buckets. */
  public Row listBuckets() throws IOException {
    String program = lab.sandbox("programId");
    try (DistantNode node = new DistantNode(lab.sandbox("rpcUrl"))) {
      node.pretendAccounts(
          addresses(BUCKETS).stream().map(wallet -> bucket(wallet, program)).toList().toString());
      Run list =
          Run.of(lab.ratectl().withHeap(256).command("client list --timeout 2m --url", node.url()));
      long rows = list.output().lines().filter(line -> line.matches("\\w{32,44} .*")).count();
      requireEqual("Listed buckets", rows, BUCKETS);
      return Row.of(
          List.of(Figure.of("client list", "s", list.millis() / 1e3)),
          Target.atLeast(BUCKETS, "buckets listed in a 256 MB heap", (double) rows));
    }
  }

  private static String bucket(Address wallet, String program) {
    ByteWriter data = new ByteWriter().bytes(Anchor.account("ClientBucket")).bytes(wallet.bytes());
    data.u64(1).u64(1_700_000_000).u64(1).bool(false).u8(255);
    List<String> encoded = List.of(Base64.getEncoder().encodeToString(data.toBytes()), "base64");
    var account = Map.of("data", encoded, "executable", false, "lamports", 1, "owner", program);
    return Json.write(Map.of("pubkey", wallet.toString(), "account", account));
  }

  private double consume() {
    JsonNode decision = lab.ratectl().json("client consume");
    require(decision.get("allowed").asBoolean(), "A request was denied.");
    return decision.get("computeUnits").asDouble();
  }

  /** Writes a file of wallets, and airdrops the rent for their buckets to the admin. */
  private Path newWallets(int count) throws IOException {
    lab.ratectl().json("wallet airdrop " + count / 500);
    return Files.write(
        lab.file("wallets.txt"), addresses(count).stream().map(Address::toString).toList());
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

  private static long blocked(Launcher ratectl) {
    return ratectl.json("client list --blocked --timeout 2m").get("clients").size();
  }
}
