package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of the chain plane at one moment.
 *
 * @param cluster the cluster's name, if it is a public one
 */
public record ChainStatusSnapshot(
    @Nullable String cluster,
    boolean paused,
    String limit,
    String admin,
    @Nullable String guardian) {

  /**
   * Whether a program id is configured. A node URL alone is not enough, because the Solana CLI's
   * configuration gives everybody one.
   */
  public static boolean isConfigured(Invocation call) {
    return ResolvedTarget.of(call).find(Setting.PROGRAM_ID).isPresent();
  }

  public static ChainStatusSnapshot read(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    chain.restartTimeout();
    GlobalConfig config = chain.limiter().config();
    return new ChainStatusSnapshot(
        chain.rpc().cluster().name().orElse(null),
        config.paused(),
        config.limits().inEffect(),
        config.admin().toString(),
        Objects.toString(config.guardian(), null));
  }

  /** Writes the state as labelled fields. */
  public void describe(TextOutput text) {
    text.field("  State", paused ? Style.BAD.of("PAUSED") : Style.GOOD.of("running"))
        .field("  Limit", limit)
        .field("  Admin", admin)
        .field("  Guardian", guardian == null ? "none" : guardian);
  }
}
