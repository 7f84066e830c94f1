package dev.ratectl.starter;

import static dev.ratectl.starter.TestHttp.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.reactor.netty.autoconfigure.NettyReactiveWebServerAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.webflux.autoconfigure.HttpHandlerAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebHandler;
import reactor.core.publisher.Mono;

/** Runs the smallest WebFlux application on Reactor Netty, with a Redis that can be made slow. */
@ExtendWith(OutputCaptureExtension.class)
class WebFluxFilterTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final String RULES =
      """
      rules:
        - {name: all, target: ip, limit: 1000, window: 1h}
        - {name: file, target: ip, endpoint: /files/*, limit: 1, window: 1h}
        - {name: left, target: ip, endpoint: /left, limit: 10, window: 1h}
      """;

  private final TestNamespace namespace = new TestNamespace();
  private final TcpProxy redis = new TcpProxy(SharedServers.redisUri());

  @ImportAutoConfiguration({
    NettyReactiveWebServerAutoConfiguration.class,
    HttpHandlerAutoConfiguration.class,
    RatectlAutoConfiguration.class
  })
  static class Shop {
    final List<String> handled = new CopyOnWriteArrayList<>();
    final List<String> cancelled = new CopyOnWriteArrayList<>();

    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    WebFilter arrivals() {
      return (exchange, chain) -> {
        String path = exchange.getRequest().getPath().value();
        exchange.getResponse().getHeaders().set("Arrived-On", Thread.currentThread().getName());
        ServerWebExchange routed =
            path.equals("/files/old")
                ? exchange.mutate().request(request -> request.path("/new")).build()
                : exchange;
        return chain.filter(routed).doOnCancel(() -> cancelled.add(path));
      };
    }

    @Bean
    WebHandler webHandler() {
      return exchange -> {
        String path = exchange.getRequest().getPath().value();
        handled.add(path);
        exchange.getResponse().getHeaders().set("Handled-On", Thread.currentThread().getName());
        return path.equals("/broken")
            ? Mono.error(new IllegalStateException("The test's handler fails on purpose."))
            : Mono.empty();
      };
    }

    @Bean
    ReactiveIdentityResolver identities() {
      return exchange ->
          exchange.getRequest().getPath().value().equals("/unidentified")
              ? Mono.error(new IllegalStateException("The test's resolver fails on purpose."))
              : Mono.empty();
    }
  }

  @AfterEach
  void stop() {
    redis.close();
    namespace.close();
  }

  @Test
  void aRequestReturnsToItsOwnEventLoopAfterRedisAnswersOrTimesOut() {
    try (var application = run("--ratectl.decision-timeout=200ms")) {
      TestHttp http = TestHttp.of(application);
      redis.delay(Duration.ofMillis(30));
      HttpResponse<String> answered = http.get("/");
      redis.freeze();
      HttpResponse<String> timedOut = http.get("/");
      redis.cut();

      assertThat(List.of(answered, timedOut))
          .map(HttpResponse::headers)
          .allSatisfy(
              headers ->
                  assertThat(headers.firstValue("Handled-On"))
                      .isPresent()
                      .isEqualTo(headers.firstValue("Arrived-On")));
    }
  }

  @Test
  void aClientThatLeavesMidDecisionIsCountedAndNeverHandledAndNothingIsLogged(CapturedOutput log)
      throws IOException {
    try (var application = run()) {
      TestHttp http = TestHttp.of(application);
      Shop shop = application.getBean(Shop.class);
      redis.delay(Duration.ofMillis(200));

      http.startRawGet("/left", "Host: a").close();
      eventually().until(() -> shop.cancelled.contains("/left"));

      assertThat(http.get("/left").headers().firstValue("X-RateLimit-Remaining")).hasValue("8");
      assertThat(shop.handled).containsExactly("/left");
      assertThat(log).doesNotContain("ERROR", "WARN", "Exception");
      redis.cut();
    }
  }

  @Test
  void noSpellingGetsRoundARuleAndNoErrorGetsRoundTheFilter() {
    try (var application = run("--logging.level.org.springframework.web=off")) {
      TestHttp http = TestHttp.of(application);

      assertThat(List.of("/files/a", "/files/a%2Fb", "/files;v=1/a", "/%66iles/a;b"))
          .map(path -> http.get(path).statusCode())
          .containsExactly(200, 429, 429, 429);
      assertThat(
              List.of(http.get("/files/%3Ba"), http.get("/files/old", "X-Forwarded-Prefix", "/a")))
          .as("a segment that the rules drop, and a path that an earlier filter rewrites")
          .map(HttpResponse::statusCode)
          .containsExactly(429, 429);
      assertThat(
              List.of(
                  "/files/..",
                  "/files/.",
                  "/files/%2e%2E",
                  "/files/..;a",
                  "/files/..%3Ba",
                  "/x/../files/a"))
          .map(http::get)
          .allSatisfy(answer -> assertThat(answer.body()).contains("\"status\":400", "segment"));
      assertThat(http.get("/unidentified").statusCode()).isEqualTo(500);
      assertThat(application.getBean(Shop.class).handled).containsExactly("/files/a");

      HttpResponse<String> broken = http.get("/broken");
      assertThat(broken.statusCode()).isEqualTo(500);
      assertThat(policy(broken)).contains("all");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/login, /login, true", "/login, /login/x, false", "/a/*, /a, true", "/a/*, /a/b/c, true",
        "/a/*, /ab, false",
    "/*, /, true", "*.do, /a/b.do, true", "*.do, /a.do/b, false", "/, /a, false", "'', /, true"
  })
  void beforeAuthenticationTakesServletPatterns(String pattern, String path, boolean matches) {
    assertThat(new ServletUrlPatterns(List.of(pattern)).matches(path)).isEqualTo(matches);
  }

  @Test
  void aPatternThatWouldNeverMatchIsRefused() {
    assertThatThrownBy(() -> new ServletUrlPatterns(List.of("/login/**")))
        .hasMessageContainingAll("ratectl.before-authentication", "/login/**", "/account/*");
  }

  private ConfigurableApplicationContext run(String... more) {
    namespace.sync(RULES);
    List<String> options =
        namespace.options(
            List.of(
                WebFluxShop.REACTIVE,
                "--spring.reactor.netty.shutdown-quiet-period=0",
                "--ratectl.redis=" + redis.uri()),
            more);
    return TestNamespace.run(Shop.class, options);
  }

  private static ConditionFactory eventually() {
    return await().atMost(TIMEOUT).pollInterval(Duration.ofMillis(5));
  }
}
