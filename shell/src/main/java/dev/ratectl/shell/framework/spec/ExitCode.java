package dev.ratectl.shell.framework.spec;

/** How a command ended. Scripts rely on these numbers. */
public enum ExitCode {
  DONE(0, "Done, or already in that state."),
  FAILED(1, "Failed. The message says what did and did not change."),
  DIFFERENT(2, "A comparison found a difference."),
  DENIED(3, "The limiter denied the request."),
  UNKNOWN(4, "Sent, but the outcome is unknown. The message says what to check."),
  BAD_INPUT(64, "Invalid command, option, value or input file. Nothing was sent.");

  private final int number;
  private final String meaning;

  ExitCode(int number, String meaning) {
    this.number = number;
    this.meaning = meaning;
  }

  public int number() {
    return number;
  }

  public String meaning() {
    return meaning;
  }
}
