package dev.ratectl.servers;

/** A local server could not be started or stopped. The message says how to fix the problem. */
public class LocalServerException extends RuntimeException {
  LocalServerException(String message) {
    super(message);
  }

  LocalServerException(String message, Throwable cause) {
    super(message, cause);
  }
}
