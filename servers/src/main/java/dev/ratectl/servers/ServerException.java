package dev.ratectl.servers;

/** A local server could not be started or stopped. The message says how to fix the problem. */
public class ServerException extends RuntimeException {
  ServerException(String message) {
    super(message);
  }

  ServerException(String message, Throwable cause) {
    super(message, cause);
  }
}
