package dev.ratectl.shell.commands.chain.limiter;

import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.owner.RateLimitAccount;
import dev.ratectl.chain.owner.WalletQuota;
import dev.ratectl.chain.rpc.ClusterClock;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A wallet's limiter, and what it would allow now.
 *
 * @param retryAfterSeconds null for a limit of zero, because waiting does not help
 */
record OwnerLimiterView(
    String address,
    String owner,
    BigInteger limit,
    long windowDuration,
    long requestCount,
    long windowStart,
    BigInteger remaining,
    @Nullable Long retryAfterSeconds,
    boolean replaceable)
    implements CommandResult {

  static OwnerLimiterView read(ChainConnection chain, Address owner) {
    RateLimitAccount account = LimiterCommands.limiter(chain).account(owner);
    long now = ClusterClock.now(chain.rpc().reads());
    return new OwnerLimiterView(
        account.address().toString(),
        owner.toString(),
        account.quota().limit(),
        account.quota().windowDuration(),
        account.requestCount(),
        account.windowStart(),
        account.remaining(now),
        account.secondsToWait(now),
        !account.isFinal());
  }

  @Override
  public void describe(TextOutput text) {
    long wait = retryAfterSeconds == null ? 0 : retryAfterSeconds;
    text.field("Owner", owner)
        .field("Address", address)
        .field("Limit", new WalletQuota(limit, windowDuration))
        .field("Terms", replaceable ? "replaceable until the first allowed request" : "final")
        .field("Remaining", remaining, wait > 0 ? "; more in " + SecondsFormat.format(wait) : "")
        .field("Request count", requestCount)
        .field("Window start", windowStart == 0 ? null : Instant.ofEpochSecond(windowStart));
  }
}
