package dev.ratectl.shell;

import dev.ratectl.shell.cli.BuiltIn;
import dev.ratectl.shell.cli.Catalog;
import dev.ratectl.shell.cli.Dispatcher;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Session;
import dev.ratectl.shell.prompt.Prompt;
import dev.ratectl.shell.terminal.Streams;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * The entry point. Only the interactive prompt starts a Spring context, because a single command
 * must start fast.
 */
public final class Ratectl {
  /** How long a cancelled command gets to report what it has done, and a gateway to drain. */
  private static final long LAST_WORDS_SECONDS = 40;

  private static final CountDownLatch ENDED = new CountDownLatch(1);
  private static volatile int exitCode = ExitCode.UNKNOWN.number();

  private Ratectl() {}

  public static void main(String[] args) {
    // SLF4J prints a notice on standard error when two threads initialise it at once.
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    openJarsAhead();
    Thread main = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cancel(main)));
    try {
      exitCode = run(List.of(args), System.getenv(), Streams.standard()).number();
    } finally {
      ENDED.countDown();
    }
    System.exit(exitCode);
  }

  static Catalog catalog() {
    return new Catalog(List.of(Commands.values()), BuiltIn::groups);
  }

  static ExitCode run(List<String> words, Map<String, String> variables, Streams streams) {
    Catalog catalog = catalog();
    Dispatcher dispatcher = new Dispatcher(catalog);
    Session session = new Session(variables, streams, dispatcher);
    ExitCode code = session.run(words);
    if (session.prompt().isEmpty()) {
      return code;
    }
    Session next = session.prompt().get();
    return streams.isInteractive() ? Prompt.open(catalog, next) : next.run(List.of("run", "-"));
  }

  /**
   * The first connection to any server searches every jar for plug-ins, which takes a quarter of
   * the run time of {@code pause}. Another core can open the jars while this one reads the profile
   * and the key.
   */
  private static void openJarsAhead() {
    Thread opener =
        new Thread(() -> ClassLoader.getSystemResource("in/no/jar"), "ratectl-open-jars");
    opener.setDaemon(true);
    opener.start();
  }

  /** On Ctrl-C or SIGTERM, interrupts the command and exits with the command's own exit code. */
  private static void cancel(Thread main) {
    if (ENDED.getCount() == 0) {
      return;
    }
    main.interrupt();
    try {
      ENDED.await(LAST_WORDS_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(exitCode);
  }
}
