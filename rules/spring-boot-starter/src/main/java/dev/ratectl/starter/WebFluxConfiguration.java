package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.plane.Web2Plane;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Puts the rate-limit filter in front of a WebFlux application. Nothing here is lazy, because Boot
 * would then create it on an event loop, during the first request.
 */
@Configuration(proxyBeanMethods = false)
@Lazy(false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnBooleanProperty(name = "ratectl.enabled", matchIfMissing = true)
@ConditionalOnMissingBean({Enforcer.class, Web2Plane.class})
@Import(EnforcerConfiguration.class)
final class WebFluxConfiguration {
  @Bean
  @ConditionalOnMissingBean
  ReactiveIdentityResolver ratectlIdentityResolver() {
    return exchange -> exchange.getPrincipal().map(PrincipalIdentity::of);
  }

  @Bean
  HttpHandlerDecoratorFactory ratectlRequestCapture() {
    return ReactiveRequest::capturing;
  }

  @Bean
  RateLimitWebFilter ratectlFilter(
      RequestDecider decider,
      RequestReader reader,
      ReactiveIdentityResolver identities,
      RatectlProperties properties,
      ApplicationContext context) {
    return new RateLimitWebFilter(
        decider,
        reader,
        identities,
        exchange -> !isOnManagementPort(exchange, context),
        properties.filterOrder());
  }

  @Bean
  RateLimitWebFilter ratectlFilterBeforeAuthentication(
      RequestDecider decider,
      RequestReader reader,
      RatectlProperties properties,
      ApplicationContext context) {
    ServletUrlPatterns patterns = new ServletUrlPatterns(properties.beforeAuthentication());
    return new RateLimitWebFilter(
        decider,
        reader,
        exchange -> Mono.just(Identity.ANONYMOUS),
        exchange -> matches(patterns, exchange) && !isOnManagementPort(exchange, context),
        RatectlProperties.BEFORE_SECURITY);
  }

  private static boolean matches(ServletUrlPatterns patterns, ServerWebExchange exchange) {
    if (patterns.patterns().isEmpty()) {
      return false;
    }
    var path = exchange.getRequest().getPath().pathWithinApplication();
    return patterns.matches("/" + String.join("/", WebFluxPaths.segments(path)));
  }

  /**
   * A management port of its own has a child context, which inherits WebFlux filters but not
   * servlet ones. Boot 3 and 4 keep its type in different packages, and give it the same id.
   */
  private static boolean isOnManagementPort(ServerWebExchange exchange, ApplicationContext main) {
    ApplicationContext serving = exchange.getApplicationContext();
    return serving != null
        && !main.equals(serving)
        && String.valueOf(serving.getId()).endsWith(":management");
  }
}
