package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.shell.framework.spec.CommandResult;
import org.jspecify.annotations.Nullable;

/** The result of any change on chain. Scripts rely on these two fields. */
public interface ChainChangeResult extends CommandResult {
  /** False when no change was needed, and whenever nothing was sent. */
  boolean changed();

  @Nullable String signature();
}
