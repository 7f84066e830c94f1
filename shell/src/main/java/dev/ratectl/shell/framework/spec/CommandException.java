package dev.ratectl.shell.framework.spec;

import dev.ratectl.chain.ChainException;
import dev.ratectl.rules.RulesException;
import dev.ratectl.servers.LocalServerException;
import dev.ratectl.shell.framework.output.SecretMasker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** A command did not succeed. The message names the cause and the next step. */
public final class CommandException extends RuntimeException {
  private final ExitCode exitCode;
  private final String code;

  public CommandException(
      ExitCode exitCode, String code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.exitCode = exitCode;
    this.code = code;
  }

  public static CommandException badInput(String message) {
    return new CommandException(ExitCode.BAD_INPUT, "bad_input", message, null);
  }

  public static CommandException failed(String code, String message) {
    return new CommandException(ExitCode.FAILED, code, message, null);
  }

  /** Converts any exception to a message and an exit code. This is the only place that does so. */
  public static CommandException of(Throwable thrown) {
    if (thrown instanceof CommandException failure) {
      return failure;
    }
    String message = String.valueOf(thrown.getMessage());
    if (thrown instanceof ChainException chain) {
      return new CommandException(
          ExitCode.valueOf(chain.kind().name()), chain.code(), message, thrown);
    }
    if (thrown instanceof RulesException rules) {
      return new CommandException(
          ExitCode.valueOf(rules.kind().name()), rules.code(), message, thrown);
    }
    if (thrown instanceof LocalServerException) {
      return new CommandException(ExitCode.FAILED, "sandbox", message, thrown);
    }
    if (thrown instanceof UncheckedIOException unchecked) {
      return new CommandException(ExitCode.FAILED, "file", describe(unchecked.getCause()), thrown);
    }
    String internalError =
        "An internal error occurred: "
            + SecretMasker.hideInUris(thrown.toString())
            + ". Check the current state before you try again.";
    return new CommandException(
        ExitCode.FAILED, "internal", internalError + " Add -v to see the stack trace.", thrown);
  }

  /** Describes an I/O error in a sentence. Java's own message is often only the path. */
  public static String describe(@Nullable IOException e) {
    if (e instanceof NoSuchFileException missing) {
      return missing.getFile() + " does not exist.";
    }
    if (e instanceof AccessDeniedException denied) {
      return "Permission to use " + denied.getFile() + " is denied.";
    }
    if (e instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " already exists.";
    }
    return e instanceof FileSystemException ? e.getMessage() + "." : String.valueOf(e);
  }

  public ExitCode exitCode() {
    return exitCode;
  }

  /** The stable error code that JSON output shows. */
  public String code() {
    return code;
  }

  public String message() {
    return String.valueOf(getMessage());
  }

  public CommandException withMessage(String message) {
    return new CommandException(exitCode, code, message, getCause());
  }

  public CommandException followedBy(String sentence) {
    return new CommandException(exitCode, code, message() + " " + sentence, getCause());
  }

  /** The same failure, with its location in front of the message. */
  public CommandException at(String location) {
    return new CommandException(exitCode, code, location + ": " + message(), getCause());
  }
}
