package dev.ratectl.shell.command;

import dev.ratectl.chain.ChainException;
import dev.ratectl.rules.RulesException;
import dev.ratectl.servers.ServerException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** A command did not succeed. The message names the cause and the next step. */
public final class Failure extends RuntimeException {
  private final ExitCode exitCode;
  private final String code;

  public Failure(ExitCode exitCode, String code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.exitCode = exitCode;
    this.code = code;
  }

  public static Failure badInput(String message) {
    return new Failure(ExitCode.BAD_INPUT, "bad_input", message, null);
  }

  public static Failure failed(String code, String message) {
    return new Failure(ExitCode.FAILED, code, message, null);
  }

  /** Converts any exception to a message and an exit code. This is the only place that does so. */
  public static Failure of(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    }
    String message = String.valueOf(thrown.getMessage());
    if (thrown instanceof ChainException chain) {
      return new Failure(ExitCode.valueOf(chain.kind().name()), chain.code(), message, thrown);
    }
    if (thrown instanceof RulesException rules) {
      return new Failure(ExitCode.valueOf(rules.kind().name()), rules.code(), message, thrown);
    }
    if (thrown instanceof ServerException) {
      return new Failure(ExitCode.FAILED, "sandbox", message, thrown);
    }
    if (thrown instanceof UncheckedIOException unchecked) {
      return new Failure(ExitCode.FAILED, "file", describe(unchecked.getCause()), thrown);
    }
    String fault =
        "An internal error occurred: " + thrown + ". Check the current state before you try again.";
    return new Failure(
        ExitCode.FAILED, "internal", fault + " Add -v to see the stack trace.", thrown);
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

  public Failure followedBy(String sentence) {
    return new Failure(exitCode, code, message() + " " + sentence, getCause());
  }

  /** The same failure, with its location in front of the message. */
  public Failure at(String place) {
    return new Failure(exitCode, code, place + ": " + message(), getCause());
  }
}
