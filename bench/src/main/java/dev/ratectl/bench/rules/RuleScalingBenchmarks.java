package dev.ratectl.bench.rules;

import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Revisions;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;

/** The benchmarks that compare a large rule set with a small one. */
public record RuleScalingBenchmarks(BenchmarkEnvironment environment) {
  private static final int REQUESTS = 1_000;
  private static final int PASSES = 1_000;

  /** A rule set, and request paths that match randomly chosen rules in it. */
  private record Sample(
      int size, RuleMatcher matcher, List<String> paths, List<String> expectedRules) {
    static Sample of(int size) {
      List<Integer> drawn = new Random(1).ints(REQUESTS, 0, size).boxed().toList();
      return new Sample(
          size,
          new RuleMatcher(RuleFile.parse(yaml(size), "rules").rules()),
          drawn.stream().map(rule -> endpoint(rule) + "/42").toList(),
          drawn.stream().map(rule -> "rule-" + rule).toList());
    }

    /** Times one match, from the text of the path to the rule's name. */
    double nanosPerMatch() {
      long correct = 0;
      long start = System.nanoTime();
      for (int i = 0; i < PASSES * REQUESTS; i++) {
        String rule = matcher.match(Request.of("192.0.2.7", paths.get(i % REQUESTS))).rule();
        correct += rule.equals(expectedRules.get(i % REQUESTS)) ? 1 : 0;
      }
      double nanos = (double) (System.nanoTime() - start) / (PASSES * REQUESTS);
      requireEqual("Correct matches", correct, (long) PASSES * REQUESTS);
      return nanos;
    }
  }

  public BenchmarkResult matching() {
    List<Sample> samples = List.of(Sample.of(20_000), Sample.of(20));
    List<BenchmarkMeasurement> measurements =
        new BenchmarkRounds(3, 7)
            .alternate(samples, one -> one.size() + " rules", "ns", Sample::nanosPerMatch);
    return BenchmarkResult.comparing(
        measurements, BenchmarkTarget.atMost(2, "times 20 rules", ratio(measurements)));
  }

  public BenchmarkResult sync() {
    List<BenchmarkMeasurement> measurements =
        new BenchmarkRounds(2, 5)
            .alternate(List.of(20_000, 2_000), size -> size + " rules", "ms", this::sync);
    return BenchmarkResult.comparing(
        measurements, BenchmarkTarget.atMost(12, "times 2,000 rules", ratio(measurements)));
  }

  /**
   * Times a sync into an empty namespace, from the file's text until both stores have the rules.
   */
  private double sync(int size) {
    String text = yaml(size);
    try (Web2Plane plane = environment.plane()) {
      Revisions revisions = plane.revisions();
      requireEqual("The revision before", revisions.published().number(), 0);
      long start = System.nanoTime();
      RuleSet rules = RuleFile.parse(text, "rules").rules();
      revisions.apply(revisions.plan(rules, OptionalLong.empty()), "bench", null);
      double millis = (System.nanoTime() - start) / 1e6;
      requireEqual("Stored rules", revisions.current().rules().rules().size(), size);
      requireEqual("Published rules", revisions.published().rules().rules().size(), size);
      return millis;
    }
  }

  private static String yaml(int size) {
    StringBuilder text = new StringBuilder("rules:\n");
    for (int rule = 0; rule < size; rule++) {
      text.append(
          "  - { name: rule-%s, target: ip, endpoint: \"%s/*\", limit: 100, window: 1m }\n"
              .formatted(rule, endpoint(rule)));
    }
    return text.toString();
  }

  /** All numbers have the same length, so that a small set does not get shorter paths. */
  private static String endpoint(int rule) {
    return "/api/service-" + (1_000 + rule / 100) + "/resource-" + (100 + rule % 100);
  }

  static double ratio(List<BenchmarkMeasurement> measurements) {
    return measurements.get(0).median() / measurements.get(1).median();
  }
}
