package dev.ratectl.shell.commands.web2.serve;

import dev.ratectl.rules.enforce.WhenUnloaded;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;

/** The options that set what a gateway does when it starts while its stores are down. */
final class OutageOptions {
  private static final Option<Path> STATE_DIR =
      Option.of(
          "state-dir",
          "DIR",
          ValueType.FILE,
          "Save the last rules, pause and blocks in this folder, instead of ratectl's own");
  private static final Option<Boolean> NO_SAVED_STATE =
      Option.flag("no-saved-state", "Neither save the state nor start from it");
  private static final Option<WhenUnloaded> WHEN_UNLOADED =
      Option.of(
              "when-unloaded",
              "MODE",
              ValueType.choice(WhenUnloaded.class),
              "What decides with no rules and no saved state; fallback is 5 requests a minute")
          .orElse("fallback");

  static final List<Option<?>> ALL = List.of(STATE_DIR, NO_SAVED_STATE, WHEN_UNLOADED);

  private OutageOptions() {}

  static PlaneSettings applyTo(PlaneSettings settings, Invocation call) {
    if (call.has(STATE_DIR) && call.has(NO_SAVED_STATE)) {
      throw CommandException.badInput(
          "Both --state-dir and --no-saved-state are given. Use only one.");
    }
    Path standard = new RatectlHome(call.session().variables()).state().resolve("saved-state");
    return settings
        .withStateDir(call.has(NO_SAVED_STATE) ? null : call.find(STATE_DIR).orElse(standard))
        .withWhenUnloaded(call.get(WHEN_UNLOADED));
  }
}
