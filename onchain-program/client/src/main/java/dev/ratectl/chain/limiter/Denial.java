package dev.ratectl.chain.limiter;

import dev.ratectl.chain.send.RejectedException;
import java.util.Optional;
import java.util.stream.Stream;

/** Why the limiter denied a request. Its string form is the program's name for the error. */
public enum Denial {
  RATE_LIMIT_EXCEEDED(6000, "RateLimitExceeded"),
  BURST_LIMIT_EXCEEDED(6001, "BurstLimitExceeded"),
  CLIENT_BLOCKED(6002, "ClientBlocked"),
  PROGRAM_PAUSED(6003, "ProgramPaused");

  private final int number;
  private final String errorName;

  Denial(int number, String errorName) {
    this.number = number;
    this.errorName = errorName;
  }

  static Optional<Denial> of(RejectedException rejection) {
    return Stream.of(values())
        .filter(denial -> denial.number == rejection.number().orElse(0))
        .findAny();
  }

  @Override
  public String toString() {
    return errorName;
  }
}
