package dev.ratectl.shell.commands.operations.top;

import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The result of {@code top}. A plane is null if it was not asked for, or could not be read. */
record TopResult(
    @Nullable Web2Ranking web2, @Nullable ChainRanking chain, Optional<CommandException> problem)
    implements CommandResult.ReadOnly {

  private record JsonFields(
      @Nullable List<BusyCaller> web2,
      @Nullable List<BusyCaller> chain,
      @Nullable Web2Ranking web2Summary,
      @Nullable ChainRanking chainSummary) {}

  @Override
  public Object json() {
    return new JsonFields(
        web2 == null ? null : web2.callers(), chain == null ? null : chain.callers(), web2, chain);
  }

  @Override
  public void describe(TextOutput text) {
    if (web2 != null) {
      web2.describe(text);
    }
    if (chain != null) {
      chain.describe(web2 == null ? text : text.blank());
    }
  }
}
