package dev.ratectl.shell.comparison.model;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import java.util.List;
import java.util.stream.Stream;

/**
 * The limit that every contender enforces. The components are JSON fields.
 *
 * @param burst the capacity of a token bucket; windows ignore it
 * @param mode the chain's mode, which selects the two contenders that are shown side by side
 */
public record ComparedLimit(long limit, long windowSeconds, long burst, Mode mode) {

  /** Fails for a limit that the chain can store but Redis cannot count exactly. */
  public ComparedLimit {
    var unused = new Limit(limit, new Window(windowSeconds), burst);
  }

  /** The limit in effect. In a fixed window that is the lower of max requests and burst. */
  public static ComparedLimit of(Limits chain) {
    long limit = chain.mode() == Mode.FIXED_WINDOW ? chain.capacity() : chain.maxRequests();
    return new ComparedLimit(limit, chain.windowSeconds(), chain.capacity(), chain.mode());
  }

  public Window window() {
    return new Window(windowSeconds);
  }

  /** The contender for the chain's current mode. */
  public Contender solana() {
    return mode == Mode.FIXED_WINDOW
        ? Contender.SOLANA_FIXED_WINDOW
        : Contender.SOLANA_TOKEN_BUCKET;
  }

  /** The Web2 algorithm that matches the chain's mode. */
  public Contender web2() {
    return mode == Mode.FIXED_WINDOW ? Contender.WEB2_FIXED_WINDOW : Contender.WEB2_TOKEN_BUCKET;
  }

  /** All five, unless the limit is more than a sliding window can hold. */
  public List<Contender> contenders() {
    return Stream.of(Contender.values())
        .filter(each -> each != Contender.WEB2_SLIDING_WINDOW || limit <= Quota.MAX_SLIDING_LIMIT)
        .toList();
  }

  /** The number of requests that a new caller may make at once. */
  public long capacity(Contender contender) {
    return contender.algorithm() == Algorithm.TOKEN_BUCKET ? burst : limit;
  }

  public Quota quota(Contender contender) {
    Limit only = new Limit(limit, window(), capacity(contender));
    return new Quota(contender.algorithm(), only, List.of(), OnFailure.DENY);
  }

  Limits chainLimits(Contender contender) {
    boolean bucket = contender.algorithm() == Algorithm.TOKEN_BUCKET;
    return new Limits(
        limit, windowSeconds, capacity(contender), bucket ? Mode.TOKEN_BUCKET : Mode.FIXED_WINDOW);
  }

  /** After this long without a request, every contender treats a caller as new. */
  long idleExpiryMillis() {
    long refillSeconds = (burst * windowSeconds + limit - 1) / limit;
    return 1000 * (Math.max(windowSeconds, refillSeconds) + 1);
  }
}
