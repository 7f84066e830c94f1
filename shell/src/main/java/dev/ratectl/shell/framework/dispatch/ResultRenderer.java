package dev.ratectl.shell.framework.dispatch;

import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.util.Optional;

/**
 * Renders a result or a failure as text or JSON. If standard output cannot be written, as on a full
 * disk, standard error says what the command did.
 *
 * @param location the script's file name and line number, printed before each failure; empty
 *     outside a script
 */
record ResultRenderer(Console console, boolean json, boolean verbose, String location) {
  /**
   * Renders a result of a command that keeps running. One that only reports is stopped when its
   * output is lost. Any other, such as the gateway, has work to go on with.
   */
  void show(CommandResult result) {
    print(result);
    Optional<String> loss = describeLoss();
    if (loss.isPresent()) {
      if (result instanceof CommandResult.ReadOnly) {
        throw lostOutput(loss.get() + " Nothing was changed.");
      }
      console.warn(loss.get() + " The command keeps running, and this is its output:");
      console.preview(result::describeOutcome);
    }
    result.problem().ifPresent(this::printError);
  }

  /** Renders a command's last result, and returns its exit code. */
  ExitCode finish(CommandResult result) {
    if (result instanceof CommandResult.AlreadyPrinted) {
      Optional<String> loss = describeLoss();
      return result.exitCode() == ExitCode.DONE && loss.isPresent()
          ? fail(lostOutput(loss.get() + " The output is incomplete."))
          : result.exitCode();
    }
    print(result);
    Optional<String> loss = describeLoss();
    if (loss.isPresent() && result instanceof CommandResult.ReadOnly) {
      printError(lostOutput(loss.get() + " Nothing was changed."));
    } else if (loss.isPresent()) {
      printError(lostOutput(loss.get() + " The command did run, and this is its result:"));
      console.preview(result::describeOutcome);
    }
    result.problem().ifPresent(this::printError);
    return loss.isPresent() ? afterLoss(result.exitCode()) : result.exitCode();
  }

  ExitCode failToParse(CommandException failure) {
    String message = console.secrets().maskStrayTokens(failure.message());
    return fail(
        new CommandException(failure.exitCode(), failure.code(), message, failure.getCause()));
  }

  ExitCode fail(CommandException failure) {
    String message = printError(failure);
    if (json) {
      console.print(text -> text.line(JsonOutput.error(failure.code(), message)));
    }
    if (!failure.code().equals("output")) {
      describeLoss().ifPresent(console::warn);
    }
    return failure.exitCode();
  }

  /** Codes 0, 2 and 3 tell a script to use the output. The others say more than 1 would. */
  private static ExitCode afterLoss(ExitCode code) {
    return code == ExitCode.UNKNOWN || code == ExitCode.BAD_INPUT ? code : ExitCode.FAILED;
  }

  private static CommandException lostOutput(String message) {
    return CommandException.failed("output", message);
  }

  private Optional<String> describeLoss() {
    Optional<String> cause = console.causeOfLostOutput();
    return cause.isEmpty()
        ? cause
        : Optional.of("Standard output could not be written (" + cause.get() + ").");
  }

  private void print(CommandResult result) {
    console.print(json ? text -> text.line(JsonOutput.of(result, this::mask)) : result::describe);
  }

  private String printError(CommandException failure) {
    String message = mask(location.isEmpty() ? failure : failure.at(location));
    console.error(message);
    if (failure.exitCode() == ExitCode.UNKNOWN) {
      console.printExplorerLinks(message);
    }
    if (verbose && !failure.code().equals("output")) {
      console.stackTrace(failure.getCause() == null ? failure : failure.getCause());
    }
    return message;
  }

  private String mask(CommandException failure) {
    SecretMasker secrets = console.secrets();
    String message =
        failure.code().equals("internal")
            ? secrets.maskLibraryMessages(failure.message(), failure)
            : failure.message();
    // Keys are masked only in input errors. Other failures may quote a signature, which looks just
    // like a key and must stay readable.
    return failure.exitCode() == ExitCode.BAD_INPUT
        ? secrets.maskInputError(message)
        : secrets.mask(message);
  }
}
