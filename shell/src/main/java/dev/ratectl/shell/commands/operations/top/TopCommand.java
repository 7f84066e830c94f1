package dev.ratectl.shell.commands.operations.top;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.stats.TopCallers.Grouping;
import dev.ratectl.shell.commands.operations.status.ChainStatusSnapshot;
import dev.ratectl.shell.commands.operations.status.StatusCommand;
import dev.ratectl.shell.commands.operations.support.PlaneSelection;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code top}. */
public final class TopCommand implements Command {
  private static final Option<PlaneSelection> PLANE =
      Option.of(
              "plane",
              "PLANE",
              ValueType.choice(PlaneSelection.class),
              "web2, chain, or all that are configured")
          .orElse("all");
  private static final Option<Duration> SINCE =
      Option.of("since", "DURATION", ValueType.DURATION, "How far back to look").orElse("5m");
  private static final Option<Grouping> BY =
      Option.of(
              "by",
              "GROUP",
              ValueType.choice(Grouping.class),
              "caller, or network to add addresses up by /24 and /48")
          .orElse("caller");
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", ValueType.number(1, 1_000), "How many to list for each plane")
          .orElse("20");
  private static final Option<Boolean> BLOCK =
      Option.flag("block", "Tick callers in the list, and block them after a preview");
  private static final Option<Duration> FOR =
      Option.of(
          "for",
          "DURATION",
          ValueType.DURATION.map(TopCommand::checkBlockDuration),
          "With --block, how long a Web2 block lasts. A block on chain never expires");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("top", "List the busiest callers, whether they were allowed or not")
        .detail(
            "On Web2, every request counts, also under a pause or a block. A request with a user"
                + " counts for both the user and the address. A period of up to 3h is counted in"
                + " whole minutes, and one of up to 7d in whole hours. With more than 1,000"
                + " callers, counts may be too low, and the output says by how much at most.")
        .detail(
            "On chain, only allowed requests count. The command reads up to 10,000 recent"
                + " transactions, for half of --timeout, and says how far back it got.")
        .detail(
            "Any Web2 caller in the list can be pasted into `caller show`, `caller reset` and"
                + " `caller block`, and any wallet into `client block`.")
        .with(PLANE, SINCE, BY, LIMIT, BLOCK, FOR)
        .example("top")
        .example("top --plane web2 --by network --since 1h")
        .example("top --block --for 1h --reason \"credential stuffing\"");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (!call.has(BLOCK)) {
      if (call.has(FOR)) {
        throw CommandException.badInput("--for needs --block. To look further back, use --since.");
      }
      return read(call);
    }
    if (!call.console().canAsk()) {
      throw CommandException.badInput(
          "--block needs a terminal at which to tick the callers. In a script, read `top -o json`,"
              + " and pass the callers to `caller block` or `client block`.");
    }
    return new BlockSelection(call, call.find(FOR).orElse(null)).run(read(call));
  }

  private static TopResult read(Invocation call) {
    Duration since = call.get(SINCE);
    int limit = call.get(LIMIT).intValue();
    Supplier<Web2Ranking> web2 = () -> Web2Ranking.read(call, since, call.get(BY), limit);
    Supplier<ChainRanking> chain = () -> ChainRanking.read(call, since, limit);
    PlaneSelection planes = selectPlanes(call);
    call.console().progress("Reading recent traffic");
    return switch (planes) {
      case WEB2 -> new TopResult(web2.get(), null, Optional.empty());
      case CHAIN -> new TopResult(null, chain.get(), Optional.empty());
      case ALL -> combine(call, FallibleTask.start(web2), FallibleTask.start(chain));
    };
  }

  private static PlaneSelection selectPlanes(Invocation call) {
    if (call.get(PLANE) != PlaneSelection.ALL) {
      return call.get(PLANE);
    }
    StatusCommand.requireConfiguredPlane(call);
    if (!ChainStatusSnapshot.isConfigured(call)) {
      return PlaneSelection.WEB2;
    }
    return Web2Connection.of(call).isConfigured() ? PlaneSelection.ALL : PlaneSelection.CHAIN;
  }

  private static TopResult combine(
      Invocation call, FallibleTask<Web2Ranking> web2, FallibleTask<ChainRanking> chain) {
    List<CommandException> failures = new ArrayList<>();
    web2.failure().ifPresent(failure -> failures.add(failure.at("Web2")));
    chain.failure().ifPresent(failure -> failures.add(failure.at("Chain")));
    return new TopResult(
        web2.value().orElse(null),
        chain.value().orElse(null),
        PlaneFailures.combine(failures).map(all -> ResolvedTarget.addSandboxHint(call, all)));
  }

  /** Rejects a duration that no block can have, before the operator has ticked anything. */
  private static Duration checkBlockDuration(Duration duration) {
    var unused = Action.block(new Subject.Everyone(), duration);
    return duration;
  }
}
