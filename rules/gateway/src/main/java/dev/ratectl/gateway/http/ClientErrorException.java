package dev.ratectl.gateway.http;

/** A client error (HTTP 4xx). The message is sent to the client with the status. */
public final class ClientErrorException extends RuntimeException {
  private final int status;

  public ClientErrorException(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static ClientErrorException badRequest(String message) {
    return new ClientErrorException(400, message);
  }

  public static ClientErrorException tooLarge(int maxBytes) {
    return new ClientErrorException(
        413, "The body is larger than " + maxBytes + " bytes. Send a smaller one.");
  }

  public static ClientErrorException incompleteBody() {
    return badRequest("The request body is incomplete, or its chunked encoding is malformed.");
  }

  public static ClientErrorException lateBody() {
    return new ClientErrorException(408, "The request body arrived too slowly. Send it again.");
  }

  public int status() {
    return status;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }
}
