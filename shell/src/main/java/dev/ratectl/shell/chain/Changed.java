package dev.ratectl.shell.chain;

import dev.ratectl.shell.command.Result;
import org.jspecify.annotations.Nullable;

/** The result of any change on chain. Scripts rely on these two fields. */
public interface Changed extends Result {
  /** False when no change was needed, and whenever nothing was sent. */
  boolean changed();

  @Nullable String signature();
}
