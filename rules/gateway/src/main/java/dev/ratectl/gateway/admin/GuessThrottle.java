package dev.ratectl.gateway.admin;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.github.benmanes.caffeine.cache.Ticker;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.ClientAddress;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.web.servlet.function.HandlerFilterFunction;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * Slows down guesses at the admin token, by holding each attempt until its turn in the {@link
 * GuessSchedule}. A request that waits holds no thread.
 *
 * <p>An operator who shares a guesser's address differs from it only by knowing the token. Whatever
 * always lets that operator in therefore also confirms a right guess at full speed. That is
 * harmless only for a token that is too long to guess, so only such a token skips the queue.
 */
public final class GuessThrottle implements AutoCloseable {
  private static final String REFUSAL =
      "Too many wrong admin tokens came from your address, so this one was not checked. Try again"
          + " in 30 s, or connect from another address.";
  private static final String WRONG_TOKEN_REFUSAL =
      "The admin token is wrong, and too many wrong ones came from your address. Send the right"
          + " one, which is accepted at once.";

  private final AdminToken token;
  private final TrustedHops hops;
  private final GuessSchedule schedule =
      new GuessSchedule(Ticker.systemTicker(), LoggerFactory.getLogger(GuessThrottle.class));
  private final Set<CompletableFuture<Boolean>> turns = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  public GuessThrottle(AdminToken token, TrustedHops hops) {
    this.token = token;
    this.hops = hops;
  }

  /**
   * Returns a filter to put ahead of the routes that check the token.
   *
   * @param candidate finds the token that those routes will check, or null if they will check none
   * @param refusal makes a response from a status and a message
   */
  public HandlerFilterFunction<ServerResponse, ServerResponse> filter(
      Function<ServerRequest, @Nullable String> candidate,
      BiFunction<Integer, String, AdminResponse> refusal) {
    return (request, next) -> {
      HttpServletRequest servletRequest = request.servletRequest();
      boolean hasWaited = servletRequest.getDispatcherType() == DispatcherType.ASYNC;
      if (hasWaited && closed) {
        return refusal
            .apply(503, "The gateway is stopping, so the token was not checked.")
            .toServerResponse();
      }
      String guess = hasWaited ? null : candidate.apply(request);
      boolean right = token.matches(guess);
      if (guess == null || (right && token.isTooLongToGuess())) {
        return next.handle(request);
      }
      ClientAddress client = clientOf(servletRequest);
      Optional<Duration> wait = schedule.takeTurn(client, right);
      if (wait.isEmpty()) {
        return refusal
            .apply(429, token.isTooLongToGuess() ? WRONG_TOKEN_REFUSAL : REFUSAL)
            .withHeader("Retry-After", Long.toString(GuessSchedule.MAX_WAIT.toSeconds()))
            .toServerResponse();
      }
      if (wait.get().isZero()) {
        return next.handle(request);
      }
      return suspend(servletRequest, wait.get(), () -> schedule.endWait(client, right));
    };
  }

  /** After the wait, the request goes through the routes again. */
  @SuppressWarnings("CollectionUndefinedEquality") // Turns are meant to be compared by identity.
  private ServerResponse suspend(HttpServletRequest request, Duration wait, Runnable endWait) {
    CompletableFuture<Boolean> turn = new CompletableFuture<>();
    turns.add(turn);
    var unused =
        turn.completeOnTimeout(true, closed ? 0 : wait.toNanos(), NANOSECONDS)
            .thenRun(() -> turns.remove(turn))
            .thenRun(endWait)
            // This fails only if the connection has been closed, and then nobody needs an answer.
            .thenRun(startAsync(request)::dispatch);
    return ServerResponse.ok().build();
  }

  private static AsyncContext startAsync(HttpServletRequest request) {
    AsyncContext suspended = request.startAsync();
    suspended.setTimeout(GuessSchedule.MAX_WAIT.multipliedBy(2).toMillis());
    return suspended;
  }

  /** Refuses the requests that are waiting, so that they do not hold up the gateway's stop. */
  @Override
  public void close() {
    closed = true;
    turns.forEach(turn -> turn.complete(true));
  }

  /**
   * Believes {@code X-Forwarded-For} only from a trusted hop. The trusted proxies include loopback
   * by default, from where a guesser could name a new address in every request.
   */
  private ClientAddress clientOf(HttpServletRequest request) {
    return hops.clientOf(
            ClientAddress.parse(request.getRemoteAddr()),
            Collections.list(request.getHeaders(TrustedHops.HEADER)))
        .address();
  }
}
