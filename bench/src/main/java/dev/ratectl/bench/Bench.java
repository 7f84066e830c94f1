package dev.ratectl.bench;

import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.lab.Lab;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The entry point. A missed target is only reported. The exit code is 1 only if a benchmark fails.
 */
public final class Bench {
  private Bench() {}

  public static void main(String[] args) throws IOException {
    List<String> words = new ArrayList<>(List.of(args));
    if (words.contains("--help")) {
      System.out.print(usage());
      return;
    }
    boolean quick = words.removeIf("--quick"::equals);
    boolean json = words.removeIf("--json"::equals);
    Set<Benchmark> named = EnumSet.allOf(Benchmark.class);
    named.removeIf(benchmark -> !words.removeIf(benchmark.label::equals));
    if (!words.isEmpty()) {
      System.err.print("error: \"" + words.get(0) + "\" is not a row or an option.\n\n" + usage());
      System.exit(64);
    }
    Set<Benchmark> chosen = !named.isEmpty() ? named : quick ? Benchmark.QUICK : Benchmark.USUAL;
    Rounds rounds = quick ? new Rounds(2, 3) : new Rounds(2, 5);
    Map<Benchmark, Row> rows = run(chosen, rounds, json ? System.err : System.out);
    if (json) {
      System.out.println(Report.json(rows));
    }
    System.exit(rows.size() == chosen.size() ? 0 : 1);
  }

  private static Map<Benchmark, Row> run(Set<Benchmark> chosen, Rounds rounds, PrintStream table)
      throws IOException {
    Lab lab = new Lab();
    // The servers would outlive this process, so Ctrl-C has to stop them too.
    Runtime.getRuntime().addShutdownHook(new Thread(lab::close));
    table.println(Report.machine() + ". Medians, with the lowest and highest round.\n");
    Map<Benchmark, Row> rows = new EnumMap<>(Benchmark.class);
    for (Benchmark benchmark : chosen) {
      try {
        Row row = benchmark.measure(lab, rounds);
        rows.put(benchmark, row);
        table.println(Report.text(benchmark, row));
      } catch (IOException | RuntimeException e) {
        System.err.println("error: " + benchmark.label + " failed: " + e + "\n");
      }
      // Discard the Redis keys, so that they do not affect the next benchmark.
      lab.killRedis();
    }
    return rows;
  }

  private static String usage() {
    StringBuilder text = new StringBuilder("Usage: scripts/bench [--quick] [--json] [ROW]...\n\n");
    for (Benchmark benchmark : Benchmark.values()) {
      String mark = Benchmark.USUAL.contains(benchmark) ? "" : " (only if named)";
      text.append("  %-20s %s%s\n".formatted(benchmark.label, benchmark.work, mark));
    }
    return text.toString();
  }
}
