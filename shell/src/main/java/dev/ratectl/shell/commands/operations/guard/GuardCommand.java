package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.chain.rpc.JsonPoster;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.operations.support.PlaneSelection;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code guard}. */
public final class GuardCommand implements Command {
  private static final Duration MAX_INTERVAL = Duration.ofMinutes(5);

  /** How long a guard that is stopped gets to report a pause that was under way. */
  private static final Duration STOP_TIME = Duration.ofSeconds(3);

  private static final Option<TrafficThreshold> PAUSE_ABOVE =
      Option.of(
              "pause-above",
              "N/WINDOW",
              ValueType.of(TrafficThreshold::parse),
              "Pause when more than N requests are allowed within the window, such as 5000/1m")
          .required();

  private static final Option<Duration> INTERVAL =
      Option.of(
              "interval",
              "DURATION",
              ValueType.DURATION.map(GuardCommand::checkInterval),
              "The longest time between two checks")
          .orElse("5s");

  private static final Option<String> WEBHOOK =
      Option.of(
          "webhook",
          "URL",
          ValueType.of(GuardCommand::checkWebhook),
          "Post each alert here as JSON, which Slack accepts. Or set RATECTL_WEBHOOK");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("guard", "Pause a plane when too many requests are allowed")
        .detail(
            "Runs until Ctrl-C. It counts the requests that spent quota, over all callers, and"
                + " each plane on its own. It never resumes, and after a resume it counts from"
                + " zero. On chain, the guardian's key is enough.")
        .detail(
            "It also alerts when it loses sight of a plane, when it cannot keep up, and when"
                + " someone else pauses, resumes or changes a role. With --dry-run it only alerts,"
                + " and needs no key.")
        .detail(
            "An attacker who can afford that much traffic can use a guard to cause a pause. On"
                + " Web2 that traffic is free, so prefer --dry-run there.")
        .with(PAUSE_ABOVE, PlaneSelection.OPTION, INTERVAL, WEBHOOK)
        .with(ChainConnection.COMPUTE_UNIT_PRICE)
        .example("guard --pause-above 5000/1m --keypair guardian.json")
        .example("guard --pause-above 100000/1m --plane web2 --dry-run -o json");
  }

  @Override
  public CommandResult run(Invocation call) {
    var settings =
        new GuardSettings(
            call.get(PAUSE_ABOVE),
            call.get(INTERVAL),
            call.isDryRun(),
            call.reason().orElse(null),
            call.console().secrets());
    JsonPoster poster =
        ResolvedTarget.fromOptionOrVariable(call, WEBHOOK)
            .map(url -> new JsonPoster(url, call.session().variables()))
            .orElse(null);
    PlaneSelection selection = PlaneSelection.forPause(call);
    List<GuardedPlane> planes = connect(call, selection, settings);
    call.show(start(planes, selection, settings).with("webhook", poster != null));
    noteUnguardedPlane(call, selection);
    try (EventOutput output = new EventOutput(call, poster)) {
      guardUntilStopped(planes, settings, output);
    }
    call.console().note("The guard has stopped. It did not resume anything.");
    return new CommandResult.AlreadyPrinted(ExitCode.DONE);
  }

  private static List<GuardedPlane> connect(
      Invocation call, PlaneSelection selection, GuardSettings settings) {
    List<GuardedPlane> planes = new ArrayList<>();
    if (selection.includesChain()) {
      planes.add(new GuardedChain(call, settings));
    }
    if (selection.includesWeb2()) {
      planes.add(call.shared(GuardedWeb2.class, () -> new GuardedWeb2(call, settings.threshold())));
    }
    return planes;
  }

  /** Checks each plane, starts counting, and returns the first event. */
  private static GuardEvent start(
      List<GuardedPlane> planes, PlaneSelection selection, GuardSettings settings) {
    List<GuardedPlane> paused = new ArrayList<>();
    for (GuardedPlane plane : planes) {
      try {
        if (startWithOneRetry(plane, settings)) {
          paused.add(plane);
        }
      } catch (RuntimeException e) {
        throw CommandException.of(e).at("Cannot guard " + plane.name());
      }
    }
    String message =
        "Watching %s. More than %s will %s.%s"
            .formatted(
                names(planes),
                settings.threshold(),
                settings.dryRun()
                    ? "only raise an alert, because this is a dry run"
                    : planes.size() == 1 ? "pause it" : "pause the plane that allowed them",
                paused.isEmpty() ? "" : " Already paused: " + names(paused) + ".");
    return GuardEvent.of(
            GuardEvent.Kind.WATCHING, selection.name().toLowerCase(Locale.ROOT), message)
        .with(settings.threshold())
        .with("dryRun", settings.dryRun())
        .with("alreadyPaused", paused.stream().map(GuardedPlane::id).toList());
  }

  /** On a busy machine, loading the client's classes can use up the first call's timeout. */
  private static boolean startWithOneRetry(GuardedPlane plane, GuardSettings settings) {
    try {
      return checkAndStart(plane, settings);
    } catch (RuntimeException e) {
      if (!CommandException.of(e).code().equals("unreachable")) {
        throw e;
      }
      return checkAndStart(plane, settings);
    }
  }

  private static boolean checkAndStart(GuardedPlane plane, GuardSettings settings) {
    if (!settings.dryRun()) {
      plane.checkCanPause();
    }
    return plane.start();
  }

  private static String names(List<GuardedPlane> planes) {
    return planes.stream().map(GuardedPlane::name).collect(Collectors.joining(" and "));
  }

  private static void noteUnguardedPlane(Invocation call, PlaneSelection selection) {
    if (selection == PlaneSelection.CHAIN
        && !call.has(PlaneSelection.OPTION)
        && PlaneSelection.WEB2.isConfigured(call)) {
      call.console().note("The Web2 plane is not guarded. To guard both, add --plane all.");
    }
  }

  /** Each plane has its own thread, so that one that hangs does not delay the other. */
  private static void guardUntilStopped(
      List<GuardedPlane> planes, GuardSettings settings, EventOutput output) {
    List<Thread> threads = new ArrayList<>();
    for (GuardedPlane plane : planes) {
      GuardSettings own = plane instanceof GuardedWeb2 ? settings.forWeb2() : settings;
      var guard = new PlaneGuard(plane, own, InstantSource.system(), output::report);
      Thread thread = new Thread(guard::run, "ratectl-guard-" + plane.id());
      thread.setDaemon(true);
      thread.start();
      threads.add(thread);
    }
    try {
      while (threads.stream().allMatch(Thread::isAlive)) {
        output.printNext(Duration.ofSeconds(1));
      }
      throw CommandException.failed(
          "internal", "The guard has stopped after an internal error. Start it again.");
    } catch (InterruptedException ctrlC) {
      // This is how a guard normally ends.
    } finally {
      stop(threads);
    }
  }

  private static void stop(List<Thread> threads) {
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(STOP_TIME.toMillis());
      }
    } catch (InterruptedException secondCtrlC) {
      Thread.currentThread().interrupt();
    }
  }

  private static Duration checkInterval(Duration interval) {
    if (interval.compareTo(GuardSettings.MIN_INTERVAL) < 0
        || interval.compareTo(MAX_INTERVAL) > 0) {
      throw new IllegalArgumentException("That interval is out of range. Use 100ms to 5m.");
    }
    return interval;
  }

  private static String checkWebhook(String url) {
    var unused = new JsonPoster(url, Map.of());
    return url;
  }
}
