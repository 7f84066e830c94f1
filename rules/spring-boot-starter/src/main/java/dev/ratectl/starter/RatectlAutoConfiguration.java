package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.security.Principal;
import org.jetbrains.annotations.ApiStatus;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;

/**
 * Puts the rate-limit filter in front of a servlet application.
 *
 * @hidden
 */
@ApiStatus.Internal
@AutoConfiguration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "ratectl.enabled", matchIfMissing = true)
@EnableConfigurationProperties(RatectlProperties.class)
public final class RatectlAutoConfiguration {
  /** Spring Security's filter has the order -100. */
  private static final int BEFORE_SECURITY = -101;

  RatectlAutoConfiguration() {}

  @Bean
  Web2Plane ratectlPlane(RatectlProperties properties) {
    if (properties.redis() == null || properties.redis().isBlank()) {
      throw new InvalidConfigurationPropertyValueException(
          "ratectl.redis",
          properties.redis(),
          "Set it to the URI of the Redis that ratectl publishes the rules to, or set"
              + " ratectl.enabled=false.");
    }
    return Web2Plane.open(
        PlaneSettings.of(properties.redis(), properties.mongo())
            .withNamespace(properties.namespace())
            .withDecisionTimeout(properties.decisionTimeout()));
  }

  @Bean
  Enforcer ratectlEnforcer(Web2Plane ratectlPlane) {
    return ratectlPlane.startEnforcer();
  }

  @Bean
  @ConditionalOnMissingBean
  IdentityResolver ratectlIdentityResolver() {
    return request -> {
      Principal principal = request.getUserPrincipal();
      return principal == null ? Identity.ANONYMOUS : new Identity(principal.getName(), null);
    };
  }

  @Bean
  FilterRegistrationBean<Filter> ratectlFilter(
      Enforcer enforcer, IdentityResolver identities, RatectlProperties properties) {
    return register(
        new RateLimitFilter(enforcer, identities, properties), properties.filterOrder());
  }

  @Bean
  FilterRegistrationBean<Filter> ratectlFilterBeforeAuthentication(
      Enforcer enforcer, RatectlProperties properties) {
    Filter filter = new RateLimitFilter(enforcer, request -> Identity.ANONYMOUS, properties);
    FilterRegistrationBean<Filter> registration = register(filter, BEFORE_SECURITY);
    registration.setUrlPatterns(properties.beforeAuthentication());
    // A filter with no URL pattern would be mapped to every path.
    registration.setEnabled(!properties.beforeAuthentication().isEmpty());
    return registration;
  }

  private static FilterRegistrationBean<Filter> register(Filter filter, int order) {
    FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(filter);
    registration.setDispatcherTypes(DispatcherType.REQUEST);
    registration.setOrder(order);
    return registration;
  }
}
