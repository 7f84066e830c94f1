package dev.ratectl.gateway.http;

/** A client error (HTTP 4xx). The message is sent to the client with the status. */
public final class Refusal extends RuntimeException {
  private final int status;

  public Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static Refusal badRequest(String message) {
    return new Refusal(400, message);
  }

  public static Refusal tooLarge(int mostBytes) {
    return new Refusal(413, "The body is larger than " + mostBytes + " bytes. Send a smaller one.");
  }

  public int status() {
    return status;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }
}
