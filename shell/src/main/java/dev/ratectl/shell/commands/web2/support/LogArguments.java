package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.replay.LogOptions;
import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.rules.replay.format.CustomLogFormat;
import dev.ratectl.rules.replay.source.FileGlob;
import dev.ratectl.rules.replay.source.LogSource;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * The arguments that name an access log and say how to read it, for every command that reads one.
 */
public final class LogArguments {
  private static final String LOGS_HELP =
      "Access logs, plain or compressed: files, patterns such as access.log*, or - for standard input";
  private static final Option<CustomLogFormat> LOG_FORMAT =
      Option.of(
          "log-format",
          "FORMAT",
          ValueType.of(CustomLogFormat::parse),
          "For a layout that is not recognised: an nginx log_format string, or JSON fields as in"
              + " ip=client.ip,time=ts,method=verb,path=url");
  private static final Option<Cidr> TRUSTED_HOP =
      Option.of(
              "trusted-hop",
              "CIDR",
              ValueType.of(Cidr::parse),
              "Load balancers in the log, whose client is taken from X-Forwarded-For")
          .repeatable();

  public static final Option<Path> LOGS =
      Option.argument("LOG", ValueType.FILE, LOGS_HELP).repeatable();
  public static final Option<Path> LOG_OPTION =
      Option.of("log", "LOG", ValueType.FILE, LOGS_HELP).repeatable();
  public static final List<Option<?>> OPTIONS = List.of(LOG_FORMAT, TRUSTED_HOP);

  private final AccessLog log;
  private final List<Path> inputFiles;
  private final Console console;

  private LogArguments(AccessLog log, List<Path> inputFiles, Console console) {
    this.log = log;
    this.inputFiles = inputFiles;
    this.console = console;
  }

  /**
   * Finds the files, so that a wrong path fails before any server is contacted. The log is closed
   * when the command ends.
   *
   * @param otherFiles the command's other options that may name standard input
   */
  @SafeVarargs
  public static LogArguments open(Invocation call, Option<Path> logs, Option<Path>... otherFiles) {
    List<Path> all = new ArrayList<>(call.all(logs));
    for (Option<Path> option : otherFiles) {
      all.addAll(call.all(option));
    }
    if (all.stream().filter(LogArguments::isStandardInput).count() > 1) {
      throw CommandException.badInput(
          "Only one file can be read from standard input. Give a path for the others.");
    }
    List<LogSource> sources = new ArrayList<>();
    for (Path path : call.all(logs)) {
      if (isStandardInput(path)) {
        sources.add(LogSource.of(call.standardInput(), "standard input"));
      } else {
        for (Path file : FileGlob.expand(path)) {
          sources.add(LogSource.of(file));
          all.add(file);
        }
      }
    }
    LogOptions options = new LogOptions(call.find(LOG_FORMAT).orElse(null), call.all(TRUSTED_HOP));
    return new LogArguments(
        call.shared(AccessLog.class, () -> AccessLog.of(sources, options)), all, call.console());
  }

  /** Returns the failure that goes with a result, if a file could not be read to its end. */
  public static Optional<CommandException> problem(LogSummary summary) {
    return summary.problem().map(CommandException::badInput);
  }

  public AccessLog log() {
    return log;
  }

  /** Returns the paths that the command reads: the logs, and those of its other options. */
  public List<Path> inputFiles() {
    return inputFiles;
  }

  /** Returns a title for a report, such as {@code access.log} or {@code 3 files}. */
  public String name() {
    List<LogSource> sources = log.sources();
    return sources.size() == 1
        ? String.valueOf(Path.of(sources.get(0).name()).getFileName())
        : sources.size() + " files";
  }

  /** Returns a listener for the bytes read, which shows a bar unless the size is unknown. */
  public LongConsumer progress(String activity) {
    List<LogSource> sources = log.sources();
    long size = sources.stream().mapToLong(LogSource::size).sum();
    return size > 0 && sources.stream().allMatch(source -> source.size() >= 0)
        ? read -> console.progress(activity, Math.min(read, size), size)
        : read -> console.progress(activity + ": " + (read >> 20) + " MB");
  }

  private static boolean isStandardInput(Path path) {
    return path.toString().equals("-");
  }
}
