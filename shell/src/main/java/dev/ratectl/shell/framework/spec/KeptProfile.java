package dev.ratectl.shell.framework.spec;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * The name of a session's current profile. It is read once, so that another terminal cannot point
 * an open prompt or a running script at other servers.
 */
public final class KeptProfile {
  private boolean isKnown;
  private Optional<String> name = Optional.empty();

  /** Empty if the session has no current profile. Only the first call reads the saved name. */
  public synchronized Optional<String> nameOrRead(Supplier<Optional<String>> saved) {
    if (!isKnown) {
      changeTo(saved.get());
    }
    return name;
  }

  public synchronized void changeTo(Optional<String> other) {
    name = other;
    isKnown = true;
  }
}
