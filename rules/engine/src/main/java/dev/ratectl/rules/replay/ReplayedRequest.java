package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Caller;
import org.jspecify.annotations.Nullable;

/**
 * What a replay decided for one request.
 *
 * @param caller whom the rankings count the request for
 * @param deniedBy the rule or list that denied it, or null if it was allowed
 * @param deniedBeforeBy the same under the baseline; with no baseline, it equals {@code deniedBy}
 */
public record ReplayedRequest(
    LogRequest logged, Caller caller, @Nullable String deniedBy, @Nullable String deniedBeforeBy) {
  public long millis() {
    return logged.millis();
  }

  public boolean newlyDenied() {
    return deniedBy != null && deniedBeforeBy == null;
  }

  public boolean newlyAllowed() {
    return deniedBy == null && deniedBeforeBy != null;
  }
}
