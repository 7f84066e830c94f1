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
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** The benchmarks that time a command from the start of {@code scripts/ratectl} to its exit. */
public record StartupBenchmarks(BenchmarkEnvironment environment) {
  private static final BenchmarkRounds ROUNDS = new BenchmarkRounds(3, 41);

  private record TimedCommand(String name, DoubleSupplier millis) {}

  /**
   * An earlier release has no {@code scripts/ratectl} to look for changed sources, so it is
   * compared with this checkout's {@code bin/ratectl}.
   */
  public BenchmarkResult pause() {
    RatectlLauncher ratectl = environment.ratectl();
    List<TimedCommand> commands = new ArrayList<>();
    commands.add(timedPause("pause", ratectl));
    commands.add(emptyJvm());
    Optional<Path> baseline = BenchmarkEnvironment.baseline();
    if (baseline.isPresent()) {
      requireArchive(baseline.get());
      commands.add(timedPause("pause, installed", ratectl.installedIn(distribution())));
      commands.add(timedPause("pause, earlier release", ratectl.installedIn(baseline.get())));
    }
    List<BenchmarkMeasurement> measurements = alternate(commands);
    BenchmarkTarget cold = BenchmarkTarget.atMost(6, "times an empty JVM", ratio(measurements));
    if (baseline.isEmpty()) {
      return BenchmarkResult.comparing(measurements, cold);
    }
    double ratio = ratio(measurements.subList(2, 4));
    return BenchmarkResult.comparing(
        measurements, cold, BenchmarkTarget.atMost(1, "times the earlier release", ratio));
  }

  public BenchmarkResult rulesList() throws IOException {
    environment.tools().require("bench", "time");
    RatectlLauncher ratectl = environment.ratectl();
    ratectl.json(
        "rules sync --yes", environment.checkout().resolve("rules/examples/saas-plans.yaml"));
    String firstRule = ratectl.json("rules list").at("/rules/0/name").asString();
    TimedCommand timedList =
        new TimedCommand(
            "rules list",
            () -> {
              CompletedProcess list = CompletedProcess.run(ratectl.command("rules list"));
              require(list.output().contains(firstRule), "rules list left out a rule.");
              return list.millis();
            });
    List<BenchmarkMeasurement> measurements = alternate(List.of(timedList, emptyJvm()));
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

  private static TimedCommand timedPause(String name, RatectlLauncher ratectl) {
    return new TimedCommand(
        name,
        () -> {
          CompletedProcess pause = CompletedProcess.run(ratectl.command("pause"));
          require(ratectl.json("resume").get("changed").asBoolean(), "pause did not pause.");
          return pause.millis();
        });
  }

  private TimedCommand emptyJvm() {
    String classes = environment.checkout().resolve("bench/target/classes").toString();
    var empty =
        new ProcessBuilder(
            CompletedProcess.jdkTool("java"), "-cp", classes, EmptyMain.class.getName());
    return new TimedCommand("an empty JVM", () -> CompletedProcess.run(empty).millis());
  }

  private List<BenchmarkMeasurement> alternate(List<TimedCommand> commands) {
    requireArchive(distribution());
    return ROUNDS.alternate(commands, TimedCommand::name, "ms", one -> one.millis().getAsDouble());
  }

  private Path distribution() {
    return environment.checkout().resolve("shell/target/dist");
  }

  /** A build whose class-data archive is missing or stale would start several times more slowly. */
  private void requireArchive(Path build) {
    ProcessBuilder version = environment.ratectl().installedIn(build).command("version");
    version.environment().put("JAVA_OPTS", "-XX:+PrintCommandLineFlags");
    if (!CompletedProcess.run(version).output().contains("SharedArchiveFile")) {
      CompletedProcess.run(new ProcessBuilder(build.resolve("libexec/make-archive").toString()));
    }
  }

  /** Returns the peak resident memory, as GNU time reports it. */
  private double residentMegabytes(ProcessBuilder command) throws IOException {
    Path report = environment.file("resident");
    command.command().addAll(0, List.of("time", "-f", "%M", "-o", report.toString()));
    CompletedProcess.run(command);
    return Long.parseLong(Files.readString(report).strip()) * 1024 / 1e6;
  }

  private static double ratio(List<BenchmarkMeasurement> measurements) {
    return measurements.get(0).ratioTo(measurements.get(1));
  }
}
