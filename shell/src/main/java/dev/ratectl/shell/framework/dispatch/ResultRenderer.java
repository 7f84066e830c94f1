package dev.ratectl.shell.framework.dispatch;

import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.ExitCode;

/**
 * Renders a result or a failure as text or JSON.
 *
 * @param location the script's file name and line number, printed before each failure; empty
 *     outside a script
 */
record ResultRenderer(Console console, boolean json, boolean verbose, String location) {
  void render(CommandResult result) {
    if (result instanceof CommandResult.AlreadyPrinted) {
      return;
    }
    boolean written =
        console.print(json ? text -> text.line(JsonOutput.of(result)) : result::describe);
    result.problem().ifPresent(this::printError);
    if (!written) {
      throw CommandException.failed(
          "output", "The output is incomplete, because standard output was closed or full.");
    }
  }

  ExitCode fail(CommandException failure) {
    String message = printError(failure);
    if (json) {
      console.print(text -> text.line(JsonOutput.error(failure.code(), message)));
    }
    return failure.exitCode();
  }

  private String printError(CommandException failure) {
    String message = (location.isEmpty() ? failure : failure.at(location)).message();
    // Keys are masked only in input errors. Other failures may quote a signature, which looks just
    // like a key and must stay readable.
    message =
        failure.exitCode() == ExitCode.BAD_INPUT
            ? console.secrets().maskInputError(message)
            : console.secrets().mask(message);
    console.error(message);
    if (failure.exitCode() == ExitCode.UNKNOWN) {
      console.printExplorerLinks(message);
    }
    if (verbose) {
      console.stackTrace(failure.getCause() == null ? failure : failure.getCause());
    }
    return message;
  }
}
