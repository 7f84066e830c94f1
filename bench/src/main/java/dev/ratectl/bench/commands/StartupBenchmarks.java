package dev.ratectl.bench.commands;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.CompletedProcess;
import dev.ratectl.bench.lab.RatectlLauncher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The benchmarks that time a command from the start of {@code scripts/ratectl} to its exit. */
public record StartupBenchmarks(BenchmarkEnvironment environment) {
  private static final BenchmarkRounds ROUNDS = new BenchmarkRounds(3, 21);

  public BenchmarkResult pause() {
    RatectlLauncher ratectl = environment.ratectl();
    List<BenchmarkMeasurement> measurements =
        compareWithEmptyJvm(
            "pause",
            () -> {
              CompletedProcess pause = CompletedProcess.run(ratectl.command("pause"));
              require(ratectl.json("resume").get("changed").asBoolean(), "pause did not pause.");
              return pause.millis();
            });
    return BenchmarkResult.comparing(
        measurements, BenchmarkTarget.atMost(6, "times an empty JVM", ratio(measurements)));
  }

  public BenchmarkResult rulesList() throws IOException {
    RatectlLauncher ratectl = environment.ratectl();
    ratectl.json(
        "rules sync --yes", environment.checkout().resolve("rules/examples/saas-plans.yaml"));
    String firstRule = ratectl.json("rules list").at("/rules/0/name").asString();
    List<BenchmarkMeasurement> measurements =
        compareWithEmptyJvm(
            "rules list",
            () -> {
              CompletedProcess list = CompletedProcess.run(ratectl.command("rules list"));
              require(list.output().contains(firstRule), "rules list left out a rule.");
              return list.millis();
            });
    List<Double> resident = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      resident.add(residentMegabytes(ratectl.command("rules list")));
    }
    BenchmarkMeasurement memory = new BenchmarkMeasurement("rules list", "MB resident", resident);
    return BenchmarkResult.comparing(
        List.of(measurements.get(0), measurements.get(1), memory),
        BenchmarkTarget.atMost(20, "times an empty JVM", ratio(measurements)),
        BenchmarkTarget.atMost(200, "MB resident", memory.highest()));
  }

  public BenchmarkResult sandboxUp() {
    RatectlLauncher ratectl = environment.ratectl();
    List<BenchmarkMeasurement> measurements =
        new BenchmarkRounds(0, 3)
            .alternate(
                List.of("sandbox up"),
                line -> "a later " + line,
                "s",
                line -> {
                  ratectl.json("sandbox down");
                  double millis = CompletedProcess.run(ratectl.command(line)).millis();
                  ratectl.json("status");
                  return millis / 1e3;
                });
    return BenchmarkResult.of(
        measurements, BenchmarkTarget.atMost(10, "s", measurements.get(0).median()));
  }

  private List<BenchmarkMeasurement> compareWithEmptyJvm(String name, DoubleSupplier millis) {
    // Otherwise ratectl would be timed without the class-data archive that a build or an install
    // creates.
    Path dist = environment.checkout().resolve("shell/target/dist");
    if (!Files.exists(dist.resolve("archive"))) {
      CompletedProcess.run(new ProcessBuilder(dist.resolve("libexec/make-archive").toString()));
    }
    String classes = environment.checkout().resolve("bench/target/classes").toString();
    var empty =
        new ProcessBuilder(
            CompletedProcess.jdkTool("java"), "-cp", classes, EmptyMain.class.getName());
    return ROUNDS.alternate(
        List.of(name, "an empty JVM"),
        one -> one,
        "ms",
        one -> one.equals(name) ? millis.getAsDouble() : CompletedProcess.run(empty).millis());
  }

  /** Returns the peak resident memory, as GNU time reports it. */
  private double residentMegabytes(ProcessBuilder command) throws IOException {
    Path report = environment.file("resident");
    command.command().addAll(0, List.of("time", "-f", "%M", "-o", report.toString()));
    CompletedProcess.run(command);
    return Long.parseLong(Files.readString(report).strip()) * 1024 / 1e6;
  }

  private static double ratio(List<BenchmarkMeasurement> measurements) {
    return measurements.get(0).median() / measurements.get(1).median();
  }
}
