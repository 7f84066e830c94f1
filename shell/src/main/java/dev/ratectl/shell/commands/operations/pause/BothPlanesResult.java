package dev.ratectl.shell.commands.operations.pause;

import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of one change on both planes. A failure on one plane does not stop the other. */
record BothPlanesResult(PlaneOutcome<ChainChangeResult> chain, PlaneOutcome<Web2PauseResult> web2)
    implements CommandResult {
  /** One plane's result or its failure. A plane that is not configured has neither. */
  record PlaneOutcome<T extends CommandResult>(
      String plane, Optional<T> result, Optional<CommandException> failure) {
    static <T extends CommandResult> PlaneOutcome<T> of(String plane, Supplier<T> change) {
      try {
        return new PlaneOutcome<>(plane, Optional.of(change.get()), Optional.empty());
      } catch (RuntimeException e) {
        return new PlaneOutcome<>(plane, Optional.empty(), Optional.of(CommandException.of(e)));
      }
    }

    static <T extends CommandResult> PlaneOutcome<T> absent(String plane) {
      return new PlaneOutcome<>(plane, Optional.empty(), Optional.empty());
    }

    boolean isConfigured() {
      return result.isPresent() || failure.isPresent();
    }

    @Nullable Object json() {
      return result
          .map(CommandResult::json)
          .or(() -> failure.map(cause -> Map.of("error", error(cause))))
          .orElse(null);
    }

    private static Map<String, String> error(CommandException failure) {
      return Map.of("code", failure.code());
    }
  }

  private record JsonFields(
      boolean changed, @Nullable String signature, @Nullable Object chain, @Nullable Object web2) {}

  static BothPlanesResult chainOnly(Supplier<ChainChangeResult> chain) {
    return new BothPlanesResult(PlaneOutcome.of("Chain", chain), PlaneOutcome.absent("Web2"));
  }

  static BothPlanesResult web2Only(Supplier<Web2PauseResult> web2) {
    return new BothPlanesResult(PlaneOutcome.absent("Chain"), PlaneOutcome.of("Web2", web2));
  }

  /** Changes one plane after the other, because confirmation prompts must appear one at a time. */
  static BothPlanesResult runSequentially(
      Supplier<ChainChangeResult> chain, Supplier<Web2PauseResult> web2) {
    return new BothPlanesResult(PlaneOutcome.of("Chain", chain), PlaneOutcome.of("Web2", web2));
  }

  /**
   * Changes both planes in parallel, so that a plane that hangs does not delay the pause of the
   * other.
   */
  static BothPlanesResult runInParallel(
      Supplier<ChainChangeResult> chain, Supplier<Web2PauseResult> web2) {
    var task = new FutureTask<>(() -> PlaneOutcome.of("Web2", web2));
    var thread = new Thread(task, "ratectl-web2");
    thread.setDaemon(true);
    thread.start();
    PlaneOutcome<ChainChangeResult> onChain = PlaneOutcome.of("Chain", chain);
    while (true) {
      try {
        return new BothPlanesResult(onChain, task.get());
      } catch (InterruptedException e) {
        thread.interrupt(); // It then ends soon, and reports what it may have done.
      } catch (ExecutionException e) {
        return new BothPlanesResult(
            onChain,
            new PlaneOutcome<>("Web2", Optional.empty(), Optional.of(CommandException.of(e))));
      }
    }
  }

  @Override
  public void describe(TextOutput text) {
    chain.result().ifPresent(result -> result.describe(text));
    web2.result().ifPresent(result -> result.describe(text));
  }

  @Override
  public Object json() {
    boolean changed =
        chain.result().filter(ChainChangeResult::changed).isPresent()
            || web2.result().filter(Web2PauseResult::changed).isPresent();
    return new JsonFields(
        changed,
        chain.result().map(ChainChangeResult::signature).orElse(null),
        chain.json(),
        web2.json());
  }

  /**
   * Exit code 64 promises that nothing was sent, so it is used only when every plane rejected the
   * input.
   */
  @Override
  public Optional<CommandException> problem() {
    List<CommandException> failures =
        Stream.of(chain, web2)
            .flatMap(
                outcome -> outcome.failure().map(failure -> failure.at(outcome.plane())).stream())
            .toList();
    if (failures.isEmpty()) {
      return Optional.empty();
    }
    List<ExitCode> codes = failures.stream().map(CommandException::exitCode).toList();
    ExitCode exit = codes.contains(ExitCode.UNKNOWN) ? ExitCode.UNKNOWN : ExitCode.FAILED;
    long planes = Stream.of(chain, web2).filter(PlaneOutcome::isConfigured).count();
    if (Collections.frequency(codes, ExitCode.BAD_INPUT) == planes) {
      exit = ExitCode.BAD_INPUT;
    }
    String message =
        failures.stream().map(CommandException::message).collect(Collectors.joining("\n"));
    return Optional.of(
        new CommandException(exit, failures.get(0).code(), message, failures.get(0)));
  }
}
