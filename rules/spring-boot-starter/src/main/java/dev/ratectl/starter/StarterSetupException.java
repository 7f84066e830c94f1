package dev.ratectl.starter;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** A reason why the starter cannot protect the application, with the way to fix it. */
final class StarterSetupException extends RuntimeException {
  private final String reason;
  private final String action;

  StarterSetupException(String reason, String action) {
    super(reason + " " + action);
    this.reason = reason;
    this.action = action;
  }

  /** Makes Boot print the reason and the action in place of a stack trace. */
  static final class Analyzer extends AbstractFailureAnalyzer<StarterSetupException> {
    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, StarterSetupException cause) {
      return new FailureAnalysis(cause.reason, cause.action, cause);
    }
  }
}
