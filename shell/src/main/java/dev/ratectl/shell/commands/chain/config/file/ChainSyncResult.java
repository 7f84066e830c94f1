package dev.ratectl.shell.commands.chain.config.file;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.shell.commands.chain.support.AdminChangeResult;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;

/**
 * The fields of any admin change, and the differences that the sync found.
 *
 * @param previewed whether the user has just been shown the differences
 */
record ChainSyncResult(
    @JsonUnwrapped AdminChangeResult change,
    @JsonUnwrapped StateDiffView view,
    @JsonIgnore boolean previewed)
    implements CommandResult {
  @Override
  public void describe(TextOutput text) {
    if (!previewed && (change.changed() || change.dryRun())) {
      view.describe(text);
    }
    text.paragraph((change.changed() ? Style.GOOD : Style.PLAIN).of(change.headline()));
    view.describeEffect(text);
    change.cost().describe(text);
  }
}
