package dev.ratectl.shell.commands.setup.profile;

import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code profile list}. */
final class ProfileListCommand implements Command {
  record Listing(@Nullable String current, List<ProfileView> profiles) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      if (profiles.isEmpty()) {
        text.paragraph("There are no profiles. Create one with `sandbox up` or `profile add`.");
        return;
      }
      text.table("NAME", "SOLANA", "REDIS", "PROTECTED");
      for (ProfileView profile : profiles) {
        text.row(
            profile.current() ? Style.STRONG.of(profile.name() + " (current)") : profile.name(),
            profile.settings().get("url"),
            profile.settings().get("redis"),
            profile.isProtected() ? "yes" : "no");
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("profile list", "List the profiles").example("profile list");
  }

  @Override
  public CommandResult run(Invocation call) {
    ProfileStore profiles = ProfileStore.of(call);
    String current = profiles.current().orElse(null);
    List<ProfileView> views = new ArrayList<>();
    for (String name : profiles.names()) {
      try {
        views.add(ProfileView.of(profiles.read(name), name.equals(current)));
      } catch (CommandException damaged) {
        call.console().warn(damaged.message());
      }
    }
    return new Listing(current, views);
  }
}
