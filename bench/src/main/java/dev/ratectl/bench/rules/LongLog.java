package dev.ratectl.bench.rules;

import static dev.ratectl.bench.figures.Checks.requireEqual;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import dev.ratectl.bench.lab.Lab;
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
public record LongLog(Lab lab) {
  private static final int LINES_A_SECOND = 200;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ROOT).withZone(ZoneOffset.UTC);

  public Row replay() throws IOException {
    List<Integer> sizes = List.of(10_000_000, 1_000_000);
    Path rules = Files.writeString(lab.file("no-rules.yaml"), "rules: []\n");
    for (int lines : sizes) {
      write(lines);
    }
    List<Figure> figures =
        new Rounds(0, 3).alternate(sizes, lines -> lines + " lines", "s", n -> seconds(n, rules));
    for (int lines : sizes) {
      Files.delete(log(lines));
    }
    return Row.comparing(
        figures, Target.atMost(11, "times a million lines", Growth.ratio(figures)));
  }

  private double seconds(int lines, Path rules) {
    var small = lab.ratectl().withHeap(256);
    long start = System.nanoTime();
    JsonNode result = small.json("rules replay", log(lines), "--file", rules);
    double seconds = (System.nanoTime() - start) / 1e9;
    requireEqual("Allowed lines", result.get("allowed").asLong(), lines / 8 * 5L);
    requireEqual("Denied lines", result.get("denied").asLong(), lines / 8 * 3L);
    return seconds;
  }

  private void write(int lines) throws IOException {
    try (Writer out = Files.newBufferedWriter(log(lines))) {
      for (int second = 0; second < lines / LINES_A_SECOND; second++) {
        String time = TIME.format(Instant.ofEpochSecond(1_700_000_000L + second));
        for (int i = 0; i < LINES_A_SECOND; i++) {
          String address = Lab.address(second * 25 + i % 25);
          out.write(address + " - - [" + time + "] \"GET /items/" + i + " HTTP/1.1\" 200 512\n");
        }
      }
    }
  }

  private Path log(int lines) {
    return lab.file(lines + ".log");
  }
}
