package dev.ratectl.gateway.identity;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.sun.net.httpserver.HttpHandler;
import dev.ratectl.gateway.RecordingLogger;
import dev.ratectl.gateway.TestIssuer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class JwksCacheTest {
  private static final Duration SOON = Duration.ofMillis(10);
  private static final Duration NEVER = Duration.ofHours(1);
  private static final HttpHandler SILENCE = exchange -> {};

  private final TestIssuer issuer = new TestIssuer();
  private final RecordingLogger log = new RecordingLogger();
  private JwksCache cache;

  @AfterEach
  void stop() {
    if (cache != null) {
      cache.close();
    }
    issuer.close();
  }

  @Test
  void anUnknownKeyIdFetchesTheRotatedKeys() {
    start(NEVER, SOON, NEVER);
    issuer.answerWith(TestIssuer.keys("second"));

    assertThat(has("second")).isFalse();

    eventually().until(() -> has("second"));
    assertThat(has("first")).isFalse();
  }

  @Test
  void unknownKeyIdsCauseNoMoreThanOneFetchInEachGap() {
    long start = System.nanoTime();
    Duration gap = Duration.ofMillis(100);
    start(NEVER, gap, NEVER);

    eventually().pollInterval(Duration.ofMillis(1)).until(() -> !has("x") && issuer.fetches() >= 4);

    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(gap.multipliedBy(3));
  }

  @Test
  void aRequestNeverWaitsForAFetch() {
    start(NEVER, SOON, NEVER);
    issuer.answerWith(SILENCE);

    eventually().until(() -> !has("second") && issuer.fetches() == 2);

    assertThat(has("first")).isTrue();
    assertThat(has("second")).isFalse();
  }

  @Test
  void theLastKeysOutlastEveryKindOfFailureWhichIsLoggedOnce() {
    start(SOON, SOON, NEVER);

    for (HttpHandler failure :
        List.of(
            TestIssuer.text(503, "down"),
            TestIssuer.text(200, "<html>"),
            TestIssuer.text(200, "null"),
            TestIssuer.text(200, "{\"keys\":[]}"),
            exchange -> exchange.close())) {
      issuer.answerWith(failure);
      int before = issuer.fetches();
      eventually().until(() -> issuer.fetches() > before + 2);
      assertThat(has("first")).isTrue();
    }
    issuer.answerWith(TestIssuer.keys("second"));

    eventually().until(() -> log.lines().size() == 2);
    assertThat(has("second")).isTrue();
    assertThat(log.lines().get(0)).contains("HTTP 503", "last keys stay").doesNotContain("hush");
    assertThat(log.lines().get(1)).startsWith("Fetched the JWKS");
  }

  @Test
  void aSilentUrlDelaysTheStartOnlyForALimitedTime() {
    issuer.answerWith(SILENCE);

    start(NEVER, NEVER, SOON);

    assertThat(cache.hasKeys()).isFalse();
    assertThat(log.lines()).singleElement().asString().contains("every token counts as anonymous");
  }

  @Test
  void aFetchHasOneDeadlineAndALimitOfSize() {
    issuer.answerWith(
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          while (true) {
            exchange.getResponseBody().write(' ');
            exchange.getResponseBody().flush();
            LockSupport.parkNanos(SOON.toNanos());
          }
        });
    assertThatThrownBy(new JwksFetcher(issuer.jwks().url(), Duration.ofMillis(200))::fetch)
        .hasMessage("no complete answer came within 200ms");

    issuer.answerWith(TestIssuer.text(200, " ".repeat(300_000)));
    assertThatThrownBy(new JwksFetcher(issuer.jwks().url(), NEVER)::fetch)
        .hasMessage("the answer is larger than 256 KiB");
  }

  private void start(Duration refresh, Duration minGap, Duration startWait) {
    var timing = new JwksCache.Timing(refresh, minGap, minGap, NEVER, startWait);
    cache = new JwksCache(issuer.jwks(), timing, log.logger());
    cache.start();
    cache.awaitFirstFetch();
  }

  private boolean has(String keyId) {
    JWKSelector selector = new JWKSelector(new JWKMatcher.Builder().keyID(keyId).build());
    return !cache.select(selector).isEmpty();
  }
}
