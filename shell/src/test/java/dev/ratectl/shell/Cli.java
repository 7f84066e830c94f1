package dev.ratectl.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.framework.output.LinePrompter;
import dev.ratectl.shell.framework.output.OperatorPrompter;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.parsing.ShellWords;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs ratectl in this JVM as a user would from a shell, with its own home folder. Immutable. */
public record Cli(Map<String, String> variables, String input, List<String> answers, int width) {
  /** A finished command's exit code and output. */
  public record Run(int exitCode, String out, String err) {
    public Run exits(int expected) {
      assertThat(exitCode).as("exit code, with the output%n%s%s", out, err).isEqualTo(expected);
      return this;
    }

    /** Standard output, which must be one JSON object on one line. */
    public JsonNode json() {
      assertThat(out.lines()).as("standard output, with the errors%n%s", err).hasSize(1);
      return JsonMapper.shared().readTree(out);
    }
  }

  /** A command that is still running, with its output so far. */
  public record Running(
      Thread thread, StringWriter out, StringWriter err, CompletableFuture<Run> end) {
    /** Interrupts the command as Ctrl-C does, and waits for it to finish. */
    public Run interrupt() {
      thread.interrupt();
      return end.join();
    }
  }

  /** The root of the repository. */
  public static Path checkout() {
    return Path.of(System.getProperty("ratectl.checkout"));
  }

  public static CommandCatalog catalog() {
    return Ratectl.catalog();
  }

  public static Cli in(Path home) {
    Map<String, String> variables =
        Map.of("HOME", home.toString(), "RATECTL_HOME", home.resolve("ratectl").toString());
    return new Cli(variables, "", List.of(), SessionStreams.UNLIMITED);
  }

  public Cli with(String variable, Object value) {
    Map<String, String> more = new HashMap<>(variables);
    more.put(variable, value.toString());
    return new Cli(more, input, answers, width);
  }

  public Cli reading(String standardInput) {
    return new Cli(variables, standardInput, answers, width);
  }

  /**
   * Simulates an operator who types these lines, one for each question. A list takes row numbers,
   * such as {@code 1 3}. The last line also answers all later confirmation prompts, and any other
   * later question is cancelled.
   */
  public Cli answering(String... lines) {
    return new Cli(variables, input, List.of(lines), width);
  }

  public Cli narrowedTo(int columns) {
    return new Cli(variables, input, answers, columns);
  }

  /** Splits the line as a shell would. Each further argument is appended as one word, unchanged. */
  public Run run(String line, Object... more) {
    return start(line, more).end().join();
  }

  /** Runs with {@code -o json}, and expects exit code 0. */
  public JsonNode json(String line, Object... more) {
    return run("-o json " + line, more).exits(0).json();
  }

  public Running start(String line, Object... more) {
    List<String> words = new ArrayList<>(ShellWords.split(line));
    for (Object word : more) {
      words.add(word.toString());
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    SessionStreams streams =
        new SessionStreams(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            new PrintWriter(out),
            new PrintWriter(err),
            false,
            false,
            () -> width,
            answers.isEmpty() ? null : operator(new PrintWriter(err)));
    CompletableFuture<Run> end = new CompletableFuture<>();
    Thread thread =
        new Thread(
            () -> {
              int code = Ratectl.run(words, variables, streams).number();
              end.complete(new Run(code, out.toString(), err.toString()));
            });
    thread.setUncaughtExceptionHandler((unused, thrown) -> end.completeExceptionally(thrown));
    thread.start();
    return new Running(thread, out, err, end);
  }

  private Supplier<OperatorPrompter> operator(PrintWriter screen) {
    Iterator<String> lines = answers.iterator();
    OperatorPrompter prompter =
        new LinePrompter(
            screen,
            question -> {
              screen.println(question);
              return lines.hasNext()
                  ? Optional.of(lines.next())
                  : Optional.of(answers.get(answers.size() - 1))
                      .filter(last -> question.contains(OperatorPrompter.YES_OR_NO));
            });
    return () -> prompter;
  }

  /** Prepares to run ratectl in a JVM of its own, with these variables. */
  public ProcessBuilder asProcess(String... words) {
    var builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Ratectl.class.getName());
    builder.command().addAll(List.of(words));
    builder.environment().putAll(variables);
    return builder;
  }
}
