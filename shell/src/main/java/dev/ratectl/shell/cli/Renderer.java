package dev.ratectl.shell.cli;

import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.terminal.Console;

/**
 * Renders a result or a failure as text or JSON.
 *
 * @param place the script's file name and line number, printed before each failure; empty outside a
 *     script
 */
record Renderer(Console console, boolean json, boolean verbose, String place) {
  void render(Result result) {
    if (result instanceof Result.Shown) {
      return;
    }
    boolean written = console.print(json ? text -> text.line(Json.of(result)) : result::describe);
    result.problem().ifPresent(this::complain);
    if (!written) {
      throw Failure.failed(
          "output", "The output is incomplete, because standard output was closed or full.");
    }
  }

  ExitCode fail(Failure failure) {
    String message = complain(failure);
    if (json) {
      console.print(text -> text.line(Json.error(failure.code(), message)));
    }
    return failure.exitCode();
  }

  private String complain(Failure failure) {
    String message = (place.isEmpty() ? failure : failure.at(place)).message();
    // Keys are masked only in input errors. Other failures may quote a signature, which looks just
    // like a key and must stay readable.
    message =
        failure.exitCode() == ExitCode.BAD_INPUT
            ? console.secrets().maskComplaint(message)
            : console.secrets().mask(message);
    console.error(message);
    if (failure.exitCode() == ExitCode.UNKNOWN) {
      console.noteLinksIn(message);
    }
    if (verbose) {
      console.stackTrace(failure.getCause() == null ? failure : failure.getCause());
    }
    return message;
  }
}
