package dev.ratectl.shell.commands.chain.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.GlobalConfigView;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code chain show}. */
final class ChainShowCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "chain show", "Show the GlobalConfig, the limit in effect and who holds each role")
        .example("chain show");
  }

  @Override
  public CommandResult run(Invocation call) {
    RateLimiter limiter = ChainConnection.of(call).limiter();
    GlobalConfig config = limiter.config();
    Optional<Address> authority = limiter.upgradeAuthority();
    if (config.original()) {
      call.console()
          .warn(
              "This is a deployment of the original Anchor program. ratectl can read it but"
                  + " will not administer it, because its instructions are not safe to repeat.");
    }
    if (authority.isPresent() && !authority.get().equals(config.admin())) {
      call.console()
          .warn(
              "The upgrade authority "
                  + authority.get()
                  + " is not the admin, and can override it: it can replace the code or reclaim the"
                  + " admin role.");
    }
    return new ChainShowResult(
        limiter.deployment().config().toString(),
        limiter.deployment().program().toString(),
        GlobalConfigView.of(config),
        authority.map(Address::toString).orElse(null),
        config.original());
  }

  record ChainShowResult(
      String address,
      String programId,
      @JsonUnwrapped GlobalConfigView config,
      @Nullable String upgradeAuthority,
      boolean anchorOriginal)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      Map<String, String> fields = config.labelledFields();
      text.field(
          "State",
          (config.paused() ? Style.BAD : Style.GOOD).of(requireNonNull(fields.remove("State"))));
      text.field("In effect", Style.STRONG.of(config.inEffect()));
      fields.forEach(text::field);
      text.field(
          "Upgrade authority", Objects.toString(upgradeAuthority, "none: the program is final"));
      text.field("Program", programId).field("GlobalConfig", address);
    }
  }
}
