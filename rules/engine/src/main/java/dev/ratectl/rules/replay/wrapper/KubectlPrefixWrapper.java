package dev.ratectl.rules.replay.wrapper;

import org.jspecify.annotations.Nullable;

/** {@code kubectl logs --prefix}: {@code [pod/NAME/CONTAINER] text}. */
final class KubectlPrefixWrapper implements LogWrapper {
  @Override
  public String name() {
    return "kubectl logs";
  }

  @Override
  public @Nullable Payload unwrap(String line) {
    int end = line.startsWith("[pod/") ? line.indexOf("] ") : -1;
    return end < 0 ? null : new Payload(line.substring(end + 2), line.substring(0, end), false);
  }
}
