package dev.ratectl.shell.prompt;

import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.command.Arguments;
import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Globals;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Session;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Known;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.status.ChainReading;
import dev.ratectl.shell.terminal.Console;
import dev.ratectl.shell.terminal.Secrets;
import dev.ratectl.shell.terminal.Streams;
import dev.ratectl.shell.web2.Web2Connection;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Fetches the status that the prompt shows in the background, so that the prompt never waits for a
 * server.
 */
final class Lookout {
  /**
   * What the prompt shows. The state is empty unless a plane is known to be paused or this is a dry
   * run.
   */
  record Sight(String name, boolean mainnet, String state) {}

  /** The last known pause state of one plane. The result of an outdated poll is ignored. */
  private static final class Pause {
    private long question;
    private boolean paused;
    private boolean doubtful;

    synchronized long ask() {
      return ++question;
    }

    synchronized void answer(long to, Optional<Boolean> answer) {
      if (to == question) {
        paused = answer.orElse(paused);
        doubtful = paused && answer.isEmpty();
      }
    }

    synchronized boolean isPaused() {
      return paused;
    }

    synchronized boolean isDoubtful() {
      return doubtful;
    }
  }

  /** The last known status of one target. */
  private static final class Watched {
    final String name;
    final Pause chain = new Pause();
    final Pause web2 = new Pause();
    volatile boolean mainnet;

    Watched(String name) {
      this.name = name;
    }
  }

  private static final String NO_PROFILE = "ratectl";

  private final Session session;
  private volatile Watched watched = new Watched(NO_PROFILE);
  private volatile boolean dryRun;

  Lookout(Session session) {
    this.session = session;
  }

  Sight sight() {
    Watched now = watched;
    boolean chain = now.chain.isPaused();
    boolean web2 = now.web2.isPaused();
    String pause = chain && web2 ? "both paused" : web2 ? "web2 paused" : chain ? "paused" : "";
    String doubt = now.chain.isDoubtful() || now.web2.isDoubtful() ? "?" : "";
    String mode = dryRun ? (pause.isEmpty() ? "dry run" : ", dry run") : "";
    return new Sight(now.name, now.mainnet, pause + doubt + mode);
  }

  /** Reads the profile now, and queries the servers in the background. */
  synchronized void look() {
    try (Invocation call = unseen()) {
      Optional<Target> target = Attempt.now(() -> Target.of(call)).value();
      String name = target.flatMap(Target::profile).map(Profile::name).orElse(NO_PROFILE);
      if (!name.equals(watched.name)) {
        watched = new Watched(name);
      }
      watched.mainnet |= target.filter(Lookout::saysMainnet).isPresent();
      Optional<String> flag = call.variable(Globals.DRY_RUN.variable());
      dryRun =
          Attempt.now(() -> flag.map(Value.BOOLEAN.parser()).orElse(false)).value().orElse(false);
    }
    Watched now = watched;
    ask(now.chain, call -> ChainReading.isSet(call) && chainIsPaused(call, now));
    ask(now.web2, call -> Web2Connection.of(call).isSet() && web2IsPaused(call));
  }

  private void ask(Pause pause, Predicate<Invocation> isPaused) {
    long question = pause.ask();
    Invocation call = unseen();
    Attempt.start(
        () -> {
          try (call) {
            pause.answer(question, Attempt.now(() -> isPaused.test(call)).value());
            learnRuleNames(call);
          }
          return question;
        });
  }

  private static boolean saysMainnet(Target target) {
    Optional<String> url =
        Attempt.now(() -> target.find(Setting.URL)).value().flatMap(found -> found);
    return target.genesisHash().map(Cluster::new).filter(Cluster::isMainnet).isPresent()
        || url.filter(urls -> urls.equals("m") || urls.contains("mainnet")).isPresent();
  }

  private static boolean chainIsPaused(Invocation call, Watched watched) {
    ChainReading reading = ChainReading.take(call);
    watched.mainnet = Cluster.MAINNET.name().equals(Optional.ofNullable(reading.cluster()));
    return reading.paused();
  }

  private static boolean web2IsPaused(Invocation call) {
    return Web2Connection.of(call).plane().incidents().state().pause().isPresent();
  }

  private static void learnRuleNames(Invocation call) {
    call.opened(Web2Connection.class)
        .filter(Web2Connection::isSet)
        .map(Web2Connection::plane)
        .map(Web2Plane::revisions)
        .map(revisions -> revisions.published().rules().rules())
        .ifPresent(rules -> Known.RULES.replace(call, rules.stream().map(Rule::name).toList()));
  }

  private Invocation unseen() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Streams streams = Streams.withoutInput(nowhere, nowhere);
    return new Invocation(
        session.with(session.variables(), streams),
        new Arguments(),
        new Console(streams, new Secrets(), false),
        result -> {});
  }
}
