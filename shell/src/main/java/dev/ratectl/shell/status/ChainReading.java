package dev.ratectl.shell.status;

import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of the chain plane at one moment.
 *
 * @param cluster the cluster's name, if it is a public one
 */
public record ChainReading(
    @Nullable String cluster,
    boolean paused,
    String limit,
    String admin,
    @Nullable String guardian) {

  /**
   * Whether a program id is configured. A node URL alone is not enough, because the Solana CLI's
   * configuration gives everybody one.
   */
  public static boolean isSet(Invocation call) {
    return Target.of(call).find(Setting.PROGRAM_ID).isPresent();
  }

  public static ChainReading take(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    chain.restartTimeout();
    GlobalConfig config = chain.limiter().config();
    return new ChainReading(
        chain.rpc().cluster().name().orElse(null),
        config.paused(),
        config.limits().inEffect(),
        config.admin().toString(),
        Objects.toString(config.guardian(), null));
  }

  /** Writes the state as labelled fields. */
  public void describe(Text text) {
    text.field("  State", paused ? Style.BAD.of("PAUSED") : Style.GOOD.of("running"))
        .field("  Limit", limit)
        .field("  Admin", admin)
        .field("  Guardian", guardian == null ? "none" : guardian);
  }
}
