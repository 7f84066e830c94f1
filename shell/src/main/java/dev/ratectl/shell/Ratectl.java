package dev.ratectl.shell;

import dev.ratectl.shell.framework.builtin.BuiltInCommands;
import dev.ratectl.shell.framework.dispatch.CommandDispatcher;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.ShellSession;
import dev.ratectl.shell.prompt.InteractivePrompt;
import dev.ratectl.shell.prompt.TerminalPrompter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * The entry point. Only the interactive prompt starts a Spring context, because a single command
 * must start fast. For the same reason, what a command may not need is passed as a lambda: a method
 * reference would load its class.
 */
public final class Ratectl {
  /** How long a cancelled command gets to report what it has done, and a gateway to drain. */
  private static final long SHUTDOWN_GRACE_SECONDS = 40;

  private static final CountDownLatch FINISHED = new CountDownLatch(1);
  private static volatile int exitCode = ExitCode.UNKNOWN.number();

  private Ratectl() {}

  public static void main(String[] args) {
    // SLF4J prints a notice on standard error when two threads initialise it at once.
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    // Without this, Java never gives the password in HTTPS_PROXY to the proxy, as curl does.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    // Java keeps only five idle connections to a node, and `guard` uses 32 again and again.
    System.getProperties().putIfAbsent("http.maxConnections", "32");
    preloadJars();
    Thread main = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cancel(main)));
    try {
      SessionStreams streams = SessionStreams.standard(() -> TerminalPrompter.onStandardError());
      exitCode = run(List.of(args), System.getenv(), streams).number();
    } finally {
      FINISHED.countDown();
    }
    System.exit(exitCode);
  }

  static CommandCatalog catalog() {
    return new CommandCatalog(
        List.of(CommandGroups.values()), BuiltInCommands::groups, () -> CommandSynonyms.all());
  }

  public static ExitCode run(
      List<String> words, Map<String, String> variables, SessionStreams streams) {
    CommandCatalog catalog = catalog();
    CommandDispatcher dispatcher = new CommandDispatcher(catalog);
    ShellSession session = new ShellSession(variables, streams, dispatcher);
    ExitCode code = session.run(words);
    if (session.prompt().isEmpty()) {
      return code;
    }
    ShellSession next = session.prompt().get();
    return streams.isInteractive()
        ? InteractivePrompt.open(catalog, next)
        : next.run(List.of("run", "-"));
  }

  /**
   * The first connection to any server searches every jar for plug-ins, which takes a quarter of
   * the run time of {@code pause}. Another core can open the jars while this one reads the profile
   * and the key.
   */
  private static void preloadJars() {
    Thread opener =
        new Thread(() -> ClassLoader.getSystemResource("in/no/jar"), "ratectl-open-jars");
    opener.setDaemon(true);
    opener.start();
  }

  /** On Ctrl-C or SIGTERM, interrupts the command and exits with the command's own exit code. */
  private static void cancel(Thread main) {
    if (FINISHED.getCount() == 0) {
      return;
    }
    main.interrupt();
    try {
      FINISHED.await(SHUTDOWN_GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(exitCode);
  }
}
