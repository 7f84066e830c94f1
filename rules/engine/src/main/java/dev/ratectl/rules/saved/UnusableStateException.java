package dev.ratectl.rules.saved;

import java.io.IOException;

/** The file exists, but must not be used. The message is a sentence that says why. */
final class UnusableStateException extends IOException {
  private static final long serialVersionUID = 1;

  private final boolean newerFormat;

  private UnusableStateException(String reason, boolean newerFormat) {
    super(reason);
    this.newerFormat = newerFormat;
  }

  static UnusableStateException replaceable(String reason) {
    return new UnusableStateException(reason + " It will be replaced when a store answers.", false);
  }

  static UnusableStateException newerFormat(long found, int supported) {
    return new UnusableStateException(
        ("It is in format %s, but this ratectl reads only up to format %s, and saves nothing over"
                + " it. Upgrade ratectl, or delete the file.")
            .formatted(found, supported),
        true);
  }

  boolean isNewerFormat() {
    return newerFormat;
  }
}
