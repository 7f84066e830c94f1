package dev.ratectl.shell.commands.chain.limiter;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.owner.OwnerLimiter;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;
import java.util.List;

/** The {@code limiter} commands. */
public final class LimiterCommands {
  static final Option<String> OWNER =
      Option.of(
          "owner",
          "KEY",
          Setting.KEYPAIR.option().valueType(),
          "The limiter's owner, if not the signer: an address or a key file");

  private LimiterCommands() {}

  public static List<Command> all() {
    return List.of(new LimiterInitCommand(), new LimiterCheckCommand(), new LimiterShowCommand());
  }

  static OwnerLimiter limiter(ChainConnection chain) {
    return new OwnerLimiter(chain.sender(), chain.limiterProgramId());
  }

  static Address owner(Invocation call, ChainConnection chain) {
    return call.find(OWNER).map(chain::addressOfOption).orElseGet(() -> chain.signer().address());
  }

  static Option<Long> limit(String help) {
    return Option.of(
        "limit",
        "N",
        ValueType.number(1, Long.MAX_VALUE).rejectingRates("--window-duration"),
        help);
  }

  static Option<Long> window(String help) {
    return Option.of(
        "window-duration", "S", ValueType.window().map(LimiterCommands::seconds), help);
  }

  private static long seconds(Duration window) {
    if (window.toNanosPart() != 0) {
      throw new IllegalArgumentException("A window is a whole number of seconds.");
    }
    return window.toSeconds();
  }
}
