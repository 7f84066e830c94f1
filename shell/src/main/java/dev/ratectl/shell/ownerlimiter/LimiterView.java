package dev.ratectl.shell.ownerlimiter;

import dev.ratectl.chain.Seconds;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.owner.RateLimitAccount;
import dev.ratectl.chain.owner.Terms;
import dev.ratectl.chain.rpc.ClusterClock;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.terminal.Text;
import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A wallet's limiter, and what it would allow now.
 *
 * @param retryAfterSeconds null for a limit of zero, because waiting does not help
 */
record LimiterView(
    String address,
    String owner,
    BigInteger limit,
    long windowDuration,
    long requestCount,
    long windowStart,
    BigInteger remaining,
    @Nullable Long retryAfterSeconds,
    boolean replaceable)
    implements Result {

  static LimiterView read(ChainConnection chain, Address owner) {
    RateLimitAccount account = LimiterCommands.limiter(chain).account(owner);
    long now = ClusterClock.now(chain.rpc().reads());
    return new LimiterView(
        account.address().toString(),
        owner.toString(),
        account.terms().limit(),
        account.terms().windowDuration(),
        account.requestCount(),
        account.windowStart(),
        account.remaining(now),
        account.secondsToWait(now),
        !account.isFinal());
  }

  @Override
  public void describe(Text text) {
    long wait = retryAfterSeconds == null ? 0 : retryAfterSeconds;
    text.field("Owner", owner)
        .field("Address", address)
        .field("Limit", new Terms(limit, windowDuration))
        .field("Terms", replaceable ? "replaceable until the first allowed request" : "final")
        .field("Remaining", remaining, wait > 0 ? "; more in " + Seconds.format(wait) : "")
        .field("Request count", requestCount)
        .field("Window start", windowStart == 0 ? null : Instant.ofEpochSecond(windowStart));
  }
}
