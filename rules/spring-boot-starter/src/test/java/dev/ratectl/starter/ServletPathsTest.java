package dev.ratectl.starter;

import static dev.ratectl.starter.TestHttp.policy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.SharedServers;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** Spring MVC without Spring Security, whose firewall would refuse these paths. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ServletPathsTest {
  private static final String RULES =
      """
      rules:
        - {name: all, target: ip, limit: 1000, window: 1h}
        - {name: file, target: ip, endpoint: /files/**, limit: 1, window: 1h}
        - {name: cheap, target: ip, endpoint: /files/cheap, limit: 1000, window: 1h}
        - {name: search, target: ip, endpoint: /search/*, limit: 1, window: 1h}
        - {name: page, target: ip, endpoint: /pages/**, limit: 10, window: 1h}
        - {name: trial, target: ip, endpoint: /pages/a, limit: 10, window: 1h, shadow: true}
        - {name: login, target: ip, endpoint: /login, limit: 1, window: 1h}
      """;

  private final TestNamespace namespace = new TestNamespace();
  private ConfigurableApplicationContext application;
  private TestHttp http;

  @ImportAutoConfiguration({
    TomcatServletWebServerAutoConfiguration.class,
    DispatcherServletAutoConfiguration.class,
    RatectlAutoConfiguration.class
  })
  static class Shop {
    @Bean
    RouterFunction<ServerResponse> pages() {
      return RouterFunctions.route()
          .GET("/files/**", any -> answer("file"))
          .GET("/search/{term}", any -> answer("search"))
          .GET("/**", any -> answer("other"))
          .build();
    }

    private static ServerResponse answer(String route) {
      return ServerResponse.ok().header("Route", route).build();
    }
  }

  @BeforeAll
  void start() {
    namespace.sync(RULES);
    application =
        TestNamespace.run(
            Shop.class, namespace.options(List.of("--ratectl.redis=" + SharedServers.redisUri())));
    http = TestHttp.of(application);
  }

  @AfterAll
  void stop() {
    application.close();
    namespace.close();
  }

  @Test
  void aDotSegmentDoesNotGetRoundTheRuleOfTheRouteThatServesIt() {
    assertThat(http.get("/files/..").headers().firstValue("Route")).hasValue("file");

    assertThat(
            List.of(
                "/files/..",
                "/files/%2e%2E",
                "/files/..;a",
                "/files/.%2e%3Ba",
                "/files/a/../../x",
                "/files/a/../cheap",
                "/files/./cheap"))
        .map(path -> http.get(path).statusCode())
        .containsOnly(429);
    assertThat(http.get("/files/cheap").statusCode()).isEqualTo(200);
  }

  @Test
  void norDoesAValueThatStartsWithAnEncodedSemicolon() {
    assertThat(http.get("/search/%3Ba").headers().firstValue("Route")).hasValue("search");

    assertThat(http.get("/search/%3bb").statusCode()).isEqualTo(429);
  }

  @Test
  void theResolvedPathIsStillCounted() {
    assertThat(policy(http.get("/x/../login"))).contains("login");

    assertThat(http.get("/x/../login").statusCode()).isEqualTo(429);
  }

  @Test
  void aPathThatHasTheSameRulesEitherWayIsCountedOnce() {
    assertThat(List.of("/pages/./a", "/pages/b/../a", "/pages/a"))
        .map(http::get)
        .map(HttpResponse::headers)
        .map(headers -> headers.firstValue("X-RateLimit-Remaining").orElseThrow())
        .containsExactly("9", "8", "7");
  }
}
