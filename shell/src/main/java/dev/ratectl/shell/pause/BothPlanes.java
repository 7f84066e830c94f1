package dev.ratectl.shell.pause;

import dev.ratectl.shell.chain.Changed;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.terminal.Text;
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
record BothPlanes(Part<Changed> chain, Part<Web2Pause> web2) implements Result {
  /** One plane's result, or else its failure. */
  record Part<T extends Result>(String plane, Optional<T> result, Optional<Failure> failure) {
    static <T extends Result> Part<T> of(String plane, Supplier<T> change) {
      try {
        return new Part<>(plane, Optional.of(change.get()), Optional.empty());
      } catch (RuntimeException e) {
        return new Part<>(plane, Optional.empty(), Optional.of(Failure.of(e)));
      }
    }

    Object json() {
      return result
          .map(Result::json)
          .orElseGet(() -> Map.of("error", error(failure.orElseThrow())));
    }

    private static Map<String, String> error(Failure failure) {
      return Map.of("code", failure.code());
    }
  }

  private record Fields(boolean changed, @Nullable String signature, Object chain, Object web2) {}

  /** Changes one plane after the other, because confirmation prompts must appear one at a time. */
  static BothPlanes inTurn(Supplier<Changed> chain, Supplier<Web2Pause> web2) {
    return new BothPlanes(Part.of("Chain", chain), Part.of("Web2", web2));
  }

  /**
   * Changes both planes in parallel, so that a plane that hangs does not delay the pause of the
   * other.
   */
  static BothPlanes together(Supplier<Changed> chain, Supplier<Web2Pause> web2) {
    var task = new FutureTask<>(() -> Part.of("Web2", web2));
    var thread = new Thread(task, "ratectl-web2");
    thread.setDaemon(true);
    thread.start();
    Part<Changed> onChain = Part.of("Chain", chain);
    while (true) {
      try {
        return new BothPlanes(onChain, task.get());
      } catch (InterruptedException e) {
        thread.interrupt(); // It then ends soon, and reports what it may have done.
      } catch (ExecutionException e) {
        return new BothPlanes(
            onChain, new Part<>("Web2", Optional.empty(), Optional.of(Failure.of(e))));
      }
    }
  }

  @Override
  public void describe(Text text) {
    chain.result().ifPresent(result -> result.describe(text));
    web2.result().ifPresent(result -> result.describe(text));
  }

  @Override
  public Object json() {
    boolean changed =
        chain.result().filter(Changed::changed).isPresent()
            || web2.result().filter(Web2Pause::changed).isPresent();
    return new Fields(
        changed, chain.result().map(Changed::signature).orElse(null), chain.json(), web2.json());
  }

  /**
   * Exit code 64 promises that nothing was sent, so it is used only when both planes rejected the
   * input.
   */
  @Override
  public Optional<Failure> problem() {
    List<Failure> failures =
        Stream.of(chain, web2)
            .flatMap(part -> part.failure().map(failure -> failure.at(part.plane())).stream())
            .toList();
    if (failures.isEmpty()) {
      return Optional.empty();
    }
    List<ExitCode> codes = failures.stream().map(Failure::exitCode).toList();
    ExitCode exit = codes.contains(ExitCode.UNKNOWN) ? ExitCode.UNKNOWN : ExitCode.FAILED;
    if (Collections.frequency(codes, ExitCode.BAD_INPUT) == 2) {
      exit = ExitCode.BAD_INPUT;
    }
    String message = failures.stream().map(Failure::message).collect(Collectors.joining("\n"));
    return Optional.of(new Failure(exit, failures.get(0).code(), message, failures.get(0)));
  }
}
