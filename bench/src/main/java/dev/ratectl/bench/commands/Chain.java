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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import tools.jackson.databind.JsonNode;

/** The rows that run on the sandbox's Solana VM. */
public record Chain(Lab lab) {
  private static final int BUCKETS = 100_000;

  /** The most that an allowed request takes: the first of a window, or a later one. */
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

  /** Blocking is the quickest way to make a bucket. */
  public Row listBuckets() throws IOException {
    long before = blocked(lab.ratectl());
    lab.ratectl().json("client block --timeout 10m", "--file", newWallets(BUCKETS));
    Run list = Run.of(lab.ratectl().withHeap(256).command("client list --blocked --timeout 2m"));
    long rows = list.output().lines().filter(line -> line.matches("\\w{32,44} .*")).count();
    requireEqual("Listed buckets", rows - before, BUCKETS);
    return Row.of(
        List.of(Figure.of("client list", "s", list.millis() / 1e3)),
        Target.atLeast(BUCKETS, "buckets listed in a 256 MB heap", (double) rows));
  }

  private double consume() {
    JsonNode decision = lab.ratectl().json("client consume");
    require(decision.get("allowed").asBoolean(), "A request was denied.");
    return decision.get("computeUnits").asDouble();
  }

  /** Writes a file of wallets, and gets the admin the rent for their buckets. */
  private Path newWallets(int count) throws IOException {
    lab.ratectl().json("wallet airdrop " + count / 500);
    Random random = new Random(count);
    List<String> wallets = new ArrayList<>();
    for (byte[] bytes = new byte[Address.SIZE]; wallets.size() < count; ) {
      random.nextBytes(bytes);
      wallets.add(Address.of(bytes).toString());
    }
    return Files.write(lab.file("wallets.txt"), wallets);
  }

  private static long blocked(Launcher ratectl) {
    return ratectl.json("client list --blocked --timeout 2m").get("clients").size();
  }
}
