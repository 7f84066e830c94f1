package dev.ratectl.bench.rules;

import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.RatectlLauncher;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Replays generated logs in a 256 MB heap. Each second 25 new addresses make 8 requests each, so
 * the default fallback allows exactly five in eight.
 */
public record LogReplayBenchmark(BenchmarkEnvironment environment) {
  private static final int LINES_PER_SECOND = 200;
  private static final int FORMAT_LINES = 3_000_000;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final String AGENT = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Firefox/128.0";

  /** A line, whose arguments are the address, the local time, the epoch second and the item. */
  private enum Layout {
    COMMON("%1$s - - [%2$s] \"GET /items/%4$d HTTP/1.1\" 200 512"),
    COMBINED("%1$s - - [%2$s] \"GET /items/%4$d HTTP/1.1\" 200 512 \"-\" \"" + AGENT + "\""),
    NGINX_JSON(
        """
        {"time_local":"%2$s","remote_addr":"%1$s","remote_user":"",\
        "request":"GET /items/%4$d HTTP/1.1","status":200,"body_bytes_sent":512,\
        "http_referer":"","http_user_agent":"AGENT"}"""
            .replace("AGENT", AGENT)),
    CADDY_JSON(
        """
        {"level":"info","ts":%3$d.123456,"logger":"http.log.access","msg":"handled request",\
        "request":{"remote_ip":"%1$s","remote_port":"41342","client_ip":"%1$s",\
        "proto":"HTTP/1.1","method":"GET","host":"example.com","uri":"/items/%4$d",\
        "headers":{"User-Agent":["AGENT"],"Accept":["*/*"]}},"bytes_read":0,"user_id":"",\
        "duration":0.000929675,"size":512,"status":200,\
        "resp_headers":{"Server":["Caddy"],"Content-Type":["text/html; charset=utf-8"]}}"""
            .replace("AGENT", AGENT));

    private final String line;

    Layout(String line) {
      this.line = line + "\n";
    }
  }

  private record Run(String name, RatectlLauncher ratectl, Layout layout, int lines) {}

  /** Ten million lines against one million. */
  public BenchmarkResult replay() throws IOException {
    List<BenchmarkMeasurement> seconds =
        measure(
            Stream.of(10_000_000, 1_000_000)
                .map(n -> new Run(n + " lines", environment.ratectl(), Layout.COMMON, n))
                .toList());
    return BenchmarkResult.comparing(
        seconds,
        BenchmarkTarget.atMost(11, "times a million lines", RuleScalingBenchmarks.ratio(seconds)));
  }

  /** JSON against the combined format, and that against an earlier release if one is named. */
  public BenchmarkResult formats() throws IOException {
    RatectlLauncher current = environment.ratectl();
    List<Run> runs = new ArrayList<>();
    runs.add(new Run("combined", current, Layout.COMBINED, FORMAT_LINES));
    runs.add(new Run("nginx JSON", current, Layout.NGINX_JSON, FORMAT_LINES));
    runs.add(new Run("Caddy JSON", current, Layout.CADDY_JSON, FORMAT_LINES));
    Optional<Path> baseline = BenchmarkEnvironment.baseline();
    if (baseline.isPresent()) {
      RatectlLauncher earlier = current.installedIn(baseline.get());
      runs.add(new Run("combined, earlier release", earlier, Layout.COMBINED, FORMAT_LINES));
    }
    List<BenchmarkMeasurement> seconds = measure(runs);
    double combined = seconds.get(0).median();
    List<BenchmarkTarget> targets = new ArrayList<>();
    for (BenchmarkMeasurement json : seconds.subList(1, 3)) {
      String what = "of the combined rate, for " + json.name();
      targets.add(BenchmarkTarget.atLeast(0.5, what, combined / json.median()));
    }
    if (baseline.isPresent()) {
      double ratio = seconds.get(3).median() / combined;
      targets.add(BenchmarkTarget.atLeast(1, "of the earlier release's rate", ratio));
    }
    return BenchmarkResult.comparing(seconds, targets.toArray(BenchmarkTarget[]::new));
  }

  private List<BenchmarkMeasurement> measure(List<Run> runs) throws IOException {
    Path rules = Files.writeString(environment.file("no-rules.yaml"), "rules: []\n");
    try {
      for (Run run : runs) {
        if (Files.notExists(log(run))) {
          write(run);
        }
      }
      return new BenchmarkRounds(0, 3).alternate(runs, Run::name, "s", run -> seconds(run, rules));
    } finally {
      for (Run run : runs) {
        Files.deleteIfExists(log(run));
      }
    }
  }

  private double seconds(Run run, Path rules) {
    RatectlLauncher small = run.ratectl().withHeap(256);
    long start = System.nanoTime();
    JsonNode result = small.json("rules replay", log(run), "--file", rules);
    double seconds = (System.nanoTime() - start) / 1e9;
    requireEqual("Allowed lines", result.get("allowed").asLong(), run.lines() / 8 * 5L);
    requireEqual("Denied lines", result.get("denied").asLong(), run.lines() / 8 * 3L);
    return seconds;
  }

  private void write(Run run) throws IOException {
    try (Writer out = Files.newBufferedWriter(log(run))) {
      for (int second = 0; second < run.lines() / LINES_PER_SECOND; second++) {
        long epochSecond = 1_700_000_000L + second;
        String time = TIME.format(Instant.ofEpochSecond(epochSecond));
        for (int i = 0; i < LINES_PER_SECOND; i++) {
          String address = BenchmarkEnvironment.address(second * 25 + i % 25);
          out.write(String.format(Locale.ROOT, run.layout().line, address, time, epochSecond, i));
        }
      }
    }
  }

  private Path log(Run run) {
    return environment.file(run.layout() + "-" + run.lines() + ".log");
  }
}
