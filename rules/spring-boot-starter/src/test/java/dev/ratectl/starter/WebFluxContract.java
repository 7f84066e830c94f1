package dev.ratectl.starter;

import static dev.ratectl.starter.TestHttp.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.incident.Action;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;

/** What a WebFlux application answers beyond {@link FilterContract}, on any server. */
abstract class WebFluxContract extends FilterContract {
  private final String server;
  private final String strategy;
  private final String handlerThread;

  WebFluxContract(String server, String strategy, String handlerThread) {
    this.server = server;
    this.strategy = strategy;
    this.handlerThread = handlerThread;
  }

  @Override
  ConfigurableApplicationContext run(List<String> options) {
    return TestNamespace.run(
        WebFluxShop.class,
        options,
        WebFluxShop.REACTIVE,
        server,
        "--server.request.header.forwarded.strategy=" + strategy,
        "--server.request.header.forwarded.use-prefix=true");
  }

  /** Spring Security moves a request to the parallel scheduler when it creates a session. */
  @Test
  void handlersRunOnTheServersThreadsOrReactors() {
    assertThat(IntStream.range(0, 20).mapToObj(i -> direct.get("/thread").body()))
        .allSatisfy(thread -> assertThat(thread).matches(handlerThread));
  }

  @Test
  void rulesSeeTheBasePathAndExclusionsDoNotAndTheManagementPortIsLeftAlone() {
    try (TestNamespace own = new TestNamespace()) {
      own.sync(
          """
          rules:
            - {name: all, target: ip, limit: 100, window: 1h}
            - {name: cart, target: ip, endpoint: /shop/cart, limit: 100, window: 1h}
            - {name: login, target: ip, endpoint: /shop/login, limit: 100, window: 1h}
          """);
      List<String> options =
          withStores(
              "--ratectl.namespace=" + own.name,
              "--spring.webflux.base-path=/shop",
              "--ratectl.exclude=/free",
              "--ratectl.before-authentication=/login",
              // Both servers on the class path define the management context's factory.
              "--spring.main.allow-bean-definition-overriding=true",
              "--management.server.port=0",
              "--management.server.address=127.0.0.1");
      try (var application = run(options)) {
        TestHttp http = TestHttp.of(application);
        TestHttp management =
            new TestHttp(
                application
                    .getEnvironment()
                    .getRequiredProperty("local.management.port", int.class));

        assertThat(policy(http.get("/shop/cart"))).contains("cart");
        var prefixed = http.get("/shop/cart", "X-Forwarded-Prefix", "/other");
        assertThat(policy(prefixed)).contains(prefixed.body().equals("cart") ? "cart" : "all");
        assertThat(policy(http.get("/shop/login"))).contains("login");
        assertThat(http.get("/shop/free").headers().firstValue("RateLimit")).isEmpty();

        own.apply(Action.pause());
        await().atMost(TIMEOUT).until(() -> http.get("/shop/cart").statusCode() == 503);
        assertThat(management.get("/actuator/health/liveness").statusCode()).isEqualTo(200);
        assertThat(management.get("/login").statusCode()).isEqualTo(200);
      }
    }
  }
}
