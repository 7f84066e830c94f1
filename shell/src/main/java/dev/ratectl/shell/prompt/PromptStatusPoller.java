package dev.ratectl.shell.prompt;

import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.operations.status.ChainStatusSnapshot;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Arguments;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.ShellSession;
import dev.ratectl.shell.framework.spec.ValueType;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Fetches the status that the prompt shows in the background, so that the prompt never waits for a
 * server.
 */
final class PromptStatusPoller {
  /**
   * What the prompt shows. The state is empty unless a plane is known to be paused or this is a dry
   * run.
   */
  record PromptStatus(String name, boolean mainnet, String state) {}

  /** The last known pause state of one plane. The result of an outdated poll is ignored. */
  private static final class PauseTracker {
    private long latestPoll;
    private boolean paused;
    private boolean stale;
    private boolean awaitsAnswer;

    /** Also discards a poll that is under way, because it may have read the earlier state. */
    synchronized void withholdUntilAnswered() {
      latestPoll++;
      awaitsAnswer = true;
    }

    synchronized long startPoll() {
      return ++latestPoll;
    }

    synchronized void finishPoll(long pollId, Optional<Boolean> answer) {
      if (pollId == latestPoll) {
        paused = answer.orElse(paused);
        stale = paused && answer.isEmpty();
        awaitsAnswer = false;
      }
    }

    synchronized boolean isPaused() {
      return paused && !awaitsAnswer;
    }

    synchronized boolean isStale() {
      return stale && !awaitsAnswer;
    }
  }

  /** The last known status of one target. */
  private static final class TargetStatus {
    final String name;
    final PauseTracker chain = new PauseTracker();
    final PauseTracker web2 = new PauseTracker();
    volatile boolean mainnet;

    TargetStatus(String name) {
      this.name = name;
    }
  }

  private static final String NO_PROFILE = "ratectl";

  private final ShellSession session;
  private volatile TargetStatus targetStatus = new TargetStatus(NO_PROFILE);
  private volatile boolean dryRun;

  PromptStatusPoller(ShellSession session) {
    this.session = session;
  }

  PromptStatus status() {
    TargetStatus now = targetStatus;
    boolean chain = now.chain.isPaused();
    boolean web2 = now.web2.isPaused();
    String pause = chain && web2 ? "both paused" : web2 ? "web2 paused" : chain ? "paused" : "";
    String staleMark = now.chain.isStale() || now.web2.isStale() ? "?" : "";
    String mode = dryRun ? (pause.isEmpty() ? "dry run" : ", dry run") : "";
    return new PromptStatus(now.name, now.mainnet, pause + staleMark + mode);
  }

  /** A command may have ended a pause, or shown that it has ended, so the old mark must go. */
  synchronized void pollAfterCommand() {
    targetStatus.chain.withholdUntilAnswered();
    targetStatus.web2.withholdUntilAnswered();
    poll();
  }

  /** Reads the profile now, and queries the servers in the background. */
  synchronized void poll() {
    try (Invocation call = silentInvocation()) {
      Optional<ResolvedTarget> target = FallibleTask.run(() -> ResolvedTarget.of(call)).value();
      String name = target.flatMap(ResolvedTarget::profile).map(Profile::name).orElse(NO_PROFILE);
      if (!name.equals(targetStatus.name)) {
        targetStatus = new TargetStatus(name);
      }
      targetStatus.mainnet |= target.filter(PromptStatusPoller::looksLikeMainnet).isPresent();
      Optional<String> flag = call.variable(GlobalOptions.DRY_RUN.variable());
      dryRun =
          FallibleTask.run(() -> flag.map(ValueType.BOOLEAN.parser()).orElse(false))
              .value()
              .orElse(false);
    }
    TargetStatus now = targetStatus;
    pollPause(
        now.chain, call -> ChainStatusSnapshot.isConfigured(call) && chainIsPaused(call, now));
    pollPause(now.web2, call -> Web2Connection.of(call).isConfigured() && web2IsPaused(call));
  }

  private void pollPause(PauseTracker pause, Predicate<Invocation> isPaused) {
    long pollId = pause.startPoll();
    Invocation call = silentInvocation();
    FallibleTask.start(
        () -> {
          try (call) {
            pause.finishPoll(pollId, FallibleTask.run(() -> isPaused.test(call)).value());
            cacheRuleNames(call);
          }
          return pollId;
        });
  }

  private static boolean looksLikeMainnet(ResolvedTarget target) {
    Optional<String> url =
        FallibleTask.run(() -> target.find(Setting.URL)).value().flatMap(found -> found);
    return target.genesisHash().map(Cluster::new).filter(Cluster::isMainnet).isPresent()
        || url.filter(urls -> urls.equals("m") || urls.contains("mainnet")).isPresent();
  }

  private static boolean chainIsPaused(Invocation call, TargetStatus status) {
    ChainStatusSnapshot reading = ChainStatusSnapshot.read(call);
    status.mainnet = Cluster.MAINNET.name().equals(Optional.ofNullable(reading.cluster()));
    return reading.paused();
  }

  private static boolean web2IsPaused(Invocation call) {
    return Web2Connection.of(call).plane().incidents().state().pause().isPresent();
  }

  private static void cacheRuleNames(Invocation call) {
    call.opened(Web2Connection.class)
        .filter(Web2Connection::isConfigured)
        .map(Web2Connection::plane)
        .map(Web2Plane::revisions)
        .map(revisions -> revisions.published().rules().rules())
        .ifPresent(
            rules -> CompletionCache.RULES.replace(call, rules.stream().map(Rule::name).toList()));
  }

  private Invocation silentInvocation() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    SessionStreams streams = SessionStreams.withoutInput(nowhere, nowhere);
    return new Invocation(
        session.with(session.variables(), streams),
        new Arguments(),
        new Console(streams, new SecretMasker(), false),
        result -> {});
  }
}
