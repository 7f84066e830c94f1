package dev.ratectl.shell.profile;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Profiles;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code profile list}. */
final class ProfileList implements Command {
  record Listing(@Nullable String current, List<ProfileView> profiles) implements Result {
    @Override
    public void describe(Text text) {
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
  public Spec spec() {
    return Spec.of("profile list", "List the profiles").example("profile list");
  }

  @Override
  public Result run(Invocation call) {
    Profiles profiles = ProfileCommands.profiles(call);
    String current = profiles.current().orElse(null);
    List<ProfileView> views = new ArrayList<>();
    for (String name : profiles.names()) {
      try {
        views.add(ProfileView.of(profiles.read(name), name.equals(current)));
      } catch (Failure damaged) {
        call.console().warn(damaged.message());
      }
    }
    return new Listing(current, views);
  }
}
