package dev.ratectl.shell.chain;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code chain show}. */
final class ChainShow implements Command {
  @Override
  public Spec spec() {
    return Spec.of(
            "chain show", "Show the GlobalConfig, the limit in effect and who holds each role")
        .example("chain show");
  }

  @Override
  public Result run(Invocation call) {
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
    return new Shown(
        limiter.deployment().config().toString(),
        limiter.deployment().program().toString(),
        ConfigView.of(config),
        authority.map(Address::toString).orElse(null),
        config.original());
  }

  record Shown(
      String address,
      String programId,
      @JsonUnwrapped ConfigView config,
      @Nullable String upgradeAuthority,
      boolean anchorOriginal)
      implements Result {
    @Override
    public void describe(Text text) {
      Map<String, String> fields = config.fields();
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
