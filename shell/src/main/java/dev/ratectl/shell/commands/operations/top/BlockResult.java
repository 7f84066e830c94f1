package dev.ratectl.shell.commands.operations.top;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.admin.Action.SetBlocked;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code top --block}, and the steps that block. One failure stops no other block.
 *
 * @param web2 the blocks that were made, or that a dry run would make
 * @param chain as from {@code client block}; null if no wallet was ticked, or if that failed
 * @param remark why there was nothing to do, or empty
 */
record BlockResult(
    boolean changed,
    boolean dryRun,
    List<Web2Block> web2,
    @Nullable ChainChangeResult chain,
    @JsonIgnore String remark,
    @JsonIgnore Optional<CommandException> problem)
    implements CommandResult {

  /**
   * One block on the Web2 plane.
   *
   * @param warning set while the block is stored only in Redis
   */
  record Web2Block(
      String caller,
      BusyCaller.Kind kind,
      @Nullable Instant until,
      boolean changed,
      @Nullable String warning,
      @JsonIgnore String printed) {}

  static BlockResult nothing(boolean dryRun, String remark) {
    return new BlockResult(false, dryRun, List.of(), null, remark, Optional.empty());
  }

  static BlockResult apply(
      Invocation call,
      List<BusyCaller> callers,
      @Nullable Duration duration,
      List<BusyCaller> wallets) {
    // Side by side, so that the waits for an unreachable MongoDB do not add up.
    List<FallibleTask<Web2Block>> tasks =
        callers.stream().map(row -> FallibleTask.start(() -> onWeb2(call, row, duration))).toList();
    Optional<FallibleTask<ChainChangeResult>> onChain =
        wallets.isEmpty()
            ? Optional.empty()
            : Optional.of(FallibleTask.run(() -> onChain(call, wallets)));

    List<Web2Block> blocks = new ArrayList<>();
    List<CommandException> failures = new ArrayList<>();
    for (int i = 0; i < tasks.size(); i++) {
      String name = callers.get(i).kind() + " " + callers.get(i).printed();
      tasks.get(i).value().ifPresent(blocks::add);
      tasks.get(i).failure().ifPresent(failure -> failures.add(failure.at(name)));
    }
    onChain.flatMap(FallibleTask::failure).ifPresent(failure -> failures.add(ofChain(failure)));
    blocks.stream()
        .map(Web2Block::warning)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(call.console()::warn);
    ChainChangeResult chain = onChain.flatMap(FallibleTask::value).orElse(null);
    boolean changed =
        blocks.stream().anyMatch(Web2Block::changed) || (chain != null && chain.changed());
    return new BlockResult(
        changed, call.isDryRun(), blocks, chain, "", PlaneFailures.combine(failures));
  }

  @Override
  public void describe(TextOutput text) {
    if (!remark.isEmpty()) {
      text.line(remark);
    }
    for (Web2Block block : web2) {
      text.line(
          dryRun ? "Dry run: this would block " : "Blocked ",
          block.kind() + " " + block.printed(),
          " until ",
          block.until() == null ? "unblocked" : block.until().truncatedTo(ChronoUnit.SECONDS),
          ".");
    }
    if (chain != null) {
      chain.describe(text);
    }
  }

  /** The chain has its own prompt on mainnet and on a protected profile, after Web2 has changed. */
  private static CommandException ofChain(CommandException failure) {
    return failure.code().equals("declined")
        ? CommandException.failed("declined", "Declined, so no wallet was blocked.")
        : failure.at("Chain");
  }

  private static Web2Block onWeb2(Invocation call, BusyCaller row, @Nullable Duration duration) {
    Incidents incidents = Web2Connection.of(call).longRunningPlane().incidents();
    var plan = incidents.plan(Action.block(row.subject(), duration));
    if (call.isDryRun()) {
      Instant now = plan.before().now().truncatedTo(ChronoUnit.MILLIS);
      Instant until = duration == null ? null : now.plus(duration);
      return new Web2Block(row.caller(), row.kind(), until, false, null, row.printed());
    }
    Applied applied = incidents.apply(plan, call.author(), call.reason().orElse(null));
    return new Web2Block(
        row.caller(),
        row.kind(),
        applied.until(),
        applied.changed(),
        applied.warning(),
        row.printed());
  }

  private static ChainChangeResult onChain(Invocation call, List<BusyCaller> wallets) {
    return new AdminChange(
            wallets.stream()
                .<dev.ratectl.chain.admin.Action>map(
                    row -> new SetBlocked(Address.parse(row.caller()), true))
                .toList(),
            needed -> "Blocked " + BusyCaller.formatCount(needed.size(), "wallet") + ".",
            "Those wallets are already blocked.",
            plan -> {})
        .run(call);
  }
}
