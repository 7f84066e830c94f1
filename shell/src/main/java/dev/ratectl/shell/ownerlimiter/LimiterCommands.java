package dev.ratectl.shell.ownerlimiter;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.owner.OwnerLimiter;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.settings.Setting;
import java.util.List;

/** The {@code limiter} commands. */
public final class LimiterCommands {
  static final Option<String> OWNER =
      Option.of(
          "owner",
          "KEY",
          Setting.KEYPAIR.option().value(),
          "The limiter's owner, if not the signer: an address or a key file");

  private LimiterCommands() {}

  public static List<Command> all() {
    return List.of(new LimiterInit(), new LimiterCheck(), new LimiterShow());
  }

  static OwnerLimiter limiter(ChainConnection chain) {
    return new OwnerLimiter(chain.sender(), chain.limiterProgramId());
  }

  static Address owner(Invocation call, ChainConnection chain) {
    return call.find(OWNER).map(chain::addressOf).orElseGet(() -> chain.signer().address());
  }
}
