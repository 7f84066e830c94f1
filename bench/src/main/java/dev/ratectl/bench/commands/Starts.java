package dev.ratectl.bench.commands;

import static dev.ratectl.bench.figures.Checks.require;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import dev.ratectl.bench.lab.Lab;
import dev.ratectl.bench.lab.Launcher;
import dev.ratectl.bench.lab.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The benchmarks that time a command from the start of {@code scripts/ratectl} to its exit. */
public record Starts(Lab lab) {
  private static final Rounds ROUNDS = new Rounds(3, 21);

  public Row pause() {
    Launcher ratectl = lab.ratectl();
    List<Figure> figures =
        besideEmptyJvm(
            "pause",
            () -> {
              Run pause = Run.of(ratectl.command("pause"));
              require(ratectl.json("resume").get("changed").asBoolean(), "pause did not pause.");
              return pause.millis();
            });
    return Row.comparing(figures, Target.atMost(6, "times an empty JVM", ratio(figures)));
  }

  public Row rulesList() throws IOException {
    Launcher ratectl = lab.ratectl();
    ratectl.json("rules sync --yes", lab.checkout().resolve("rules/examples/saas-plans.yaml"));
    String firstRule = ratectl.json("rules list").at("/rules/0/name").asString();
    List<Figure> figures =
        besideEmptyJvm(
            "rules list",
            () -> {
              Run list = Run.of(ratectl.command("rules list"));
              require(list.output().contains(firstRule), "rules list left out a rule.");
              return list.millis();
            });
    List<Double> resident = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      resident.add(residentMegabytes(ratectl.command("rules list")));
    }
    Figure memory = new Figure("rules list", "MB resident", resident);
    return Row.comparing(
        List.of(figures.get(0), figures.get(1), memory),
        Target.atMost(20, "times an empty JVM", ratio(figures)),
        Target.atMost(200, "MB resident", memory.highest()));
  }

  public Row sandboxUp() {
    Launcher ratectl = lab.ratectl();
    List<Figure> figures =
        new Rounds(0, 3)
            .alternate(
                List.of("sandbox up"),
                line -> "a later " + line,
                "s",
                line -> {
                  ratectl.json("sandbox down");
                  double millis = Run.of(ratectl.command(line)).millis();
                  ratectl.json("status");
                  return millis / 1e3;
                });
    return Row.of(figures, Target.atMost(10, "s", figures.get(0).median()));
  }

  private List<Figure> besideEmptyJvm(String name, DoubleSupplier millis) {
    // Otherwise ratectl would be timed without the class-data archive that a build or an install
    // creates.
    Path dist = lab.checkout().resolve("shell/target/dist");
    if (!Files.exists(dist.resolve("archive"))) {
      Run.of(new ProcessBuilder(dist.resolve("libexec/make-archive").toString()));
    }
    String classes = lab.checkout().resolve("bench/target/classes").toString();
    var empty = new ProcessBuilder(Run.jdkTool("java"), "-cp", classes, Empty.class.getName());
    return ROUNDS.alternate(
        List.of(name, "an empty JVM"),
        one -> one,
        "ms",
        one -> one.equals(name) ? millis.getAsDouble() : Run.of(empty).millis());
  }

  /** Returns the peak resident memory, as GNU time reports it. */
  private double residentMegabytes(ProcessBuilder command) throws IOException {
    Path report = lab.file("resident");
    command.command().addAll(0, List.of("time", "-f", "%M", "-o", report.toString()));
    Run.of(command);
    return Long.parseLong(Files.readString(report).strip()) * 1024 / 1e6;
  }

  private static double ratio(List<Figure> figures) {
    return figures.get(0).median() / figures.get(1).median();
  }
}
