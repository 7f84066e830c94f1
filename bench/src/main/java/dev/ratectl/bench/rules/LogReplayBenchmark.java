package dev.ratectl.bench.rules;

import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/**
 * Replays ten million lines and one million in a 256 MB heap. Each second 25 new addresses make 8
 * requests each, so the default fallback allows exactly five in eight.
 */
public record LogReplayBenchmark(BenchmarkEnvironment environment) {
  private static final int LINES_PER_SECOND = 200;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ROOT).withZone(ZoneOffset.UTC);

  public BenchmarkResult replay() throws IOException {
    List<Integer> sizes = List.of(10_000_000, 1_000_000);
    Path rules = Files.writeString(environment.file("no-rules.yaml"), "rules: []\n");
    for (int lines : sizes) {
      write(lines);
    }
    List<BenchmarkMeasurement> measurements =
        new BenchmarkRounds(0, 3)
            .alternate(sizes, lines -> lines + " lines", "s", n -> seconds(n, rules));
    for (int lines : sizes) {
      Files.delete(log(lines));
    }
    return BenchmarkResult.comparing(
        measurements,
        BenchmarkTarget.atMost(
            11, "times a million lines", RuleScalingBenchmarks.ratio(measurements)));
  }

  private double seconds(int lines, Path rules) {
    var small = environment.ratectl().withHeap(256);
    long start = System.nanoTime();
    JsonNode result = small.json("rules replay", log(lines), "--file", rules);
    double seconds = (System.nanoTime() - start) / 1e9;
    requireEqual("Allowed lines", result.get("allowed").asLong(), lines / 8 * 5L);
    requireEqual("Denied lines", result.get("denied").asLong(), lines / 8 * 3L);
    return seconds;
  }

  private void write(int lines) throws IOException {
    try (Writer out = Files.newBufferedWriter(log(lines))) {
      for (int second = 0; second < lines / LINES_PER_SECOND; second++) {
        String time = TIME.format(Instant.ofEpochSecond(1_700_000_000L + second));
        for (int i = 0; i < LINES_PER_SECOND; i++) {
          String address = BenchmarkEnvironment.address(second * 25 + i % 25);
          out.write(address + " - - [" + time + "] \"GET /items/" + i + " HTTP/1.1\" 200 512\n");
        }
      }
    }
  }

  private Path log(int lines) {
    return environment.file(lines + ".log");
  }
}
