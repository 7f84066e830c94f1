package dev.ratectl.servers;

/** A local server could not be started or stopped. The message gives the way out. */
public class ServerException extends RuntimeException {
  ServerException(String message) {
    super(message);
  }

  ServerException(String message, Throwable cause) {
    super(message, cause);
  }
}
