package dev.ratectl.shell.compare.model;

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
 * The one limit that every contender is held to.
 *
 * @param burst what a token bucket holds; a window has no use for it
 * @param mode the chain's, which picks the pair that is set side by side
 */
public record Terms(long limit, long windowSeconds, long burst, Mode mode) {

  /** Fails for a limit that the chain can hold and Redis cannot count exactly. */
  public Terms {
    var unused = new Limit(limit, new Window(windowSeconds), burst);
  }

  /** The limit in effect. In a fixed window that is the lower of the chain's two numbers. */
  public static Terms of(Limits chain) {
    long limit = chain.mode() == Mode.FIXED_WINDOW ? chain.capacity() : chain.maxRequests();
    return new Terms(limit, chain.windowSeconds(), chain.capacity(), chain.mode());
  }

  /** The chain as it is set. */
  public Contender solana() {
    return mode == Mode.FIXED_WINDOW
        ? Contender.SOLANA_FIXED_WINDOW
        : Contender.SOLANA_TOKEN_BUCKET;
  }

  /** The Web2 algorithm that counts as the chain does. */
  public Contender web2() {
    return mode == Mode.FIXED_WINDOW ? Contender.WEB2_FIXED_WINDOW : Contender.WEB2_TOKEN_BUCKET;
  }

  /** All five, unless the limit is more than a sliding window can hold. */
  public List<Contender> contenders() {
    return Stream.of(Contender.values())
        .filter(each -> each != Contender.WEB2_SLIDING_WINDOW || limit <= Quota.MAX_SLIDING_LIMIT)
        .toList();
  }

  /** The most that a new caller may do at once. */
  public long capacity(Contender contender) {
    return contender.algorithm() == Algorithm.TOKEN_BUCKET ? burst : limit;
  }

  public Quota quota(Contender contender) {
    Limit only = new Limit(limit, new Window(windowSeconds), capacity(contender));
    return new Quota(contender.algorithm(), only, List.of(), OnFailure.DENY);
  }

  Limits limits(Contender contender) {
    boolean bucket = contender.algorithm() == Algorithm.TOKEN_BUCKET;
    return new Limits(
        limit, windowSeconds, capacity(contender), bucket ? Mode.TOKEN_BUCKET : Mode.FIXED_WINDOW);
  }

  /** After this long without a request, every contender treats a caller as new. */
  long forgottenAfterMillis() {
    long refillSeconds = (burst * windowSeconds + limit - 1) / limit;
    return 1000 * (Math.max(windowSeconds, refillSeconds) + 1);
  }
}
