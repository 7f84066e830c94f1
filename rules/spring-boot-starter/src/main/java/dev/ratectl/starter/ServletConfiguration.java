package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.nio.file.Path;
import java.security.Principal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Puts the rate-limit filter in front of a servlet application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "ratectl.enabled", matchIfMissing = true)
@EnableConfigurationProperties(RatectlProperties.class)
@Import(MonitoringConfiguration.class)
final class ServletConfiguration {
  private static final Logger LOG = LoggerFactory.getLogger(ServletConfiguration.class);

  /** Spring Security's filter has the order -100. */
  private static final int BEFORE_SECURITY = -101;

  @Bean
  Web2Plane ratectlPlane(RatectlProperties properties, ApplicationContext context) {
    JacksonVersionCheck.run();
    RedisSource redis = RedisSource.find(properties, context);
    // It is bound as text, because Spring would look a Path up as a resource of the application.
    String stateDir = properties.stateDir();
    Web2Plane plane =
        Web2Plane.open(
            PlaneSettings.of(redis.uri(), properties.mongo())
                .withNamespace(properties.namespace())
                .withDecisionTimeout(properties.decisionTimeout())
                .withStateDir(stateDir == null || stateDir.isBlank() ? null : Path.of(stateDir))
                .withWhenUnloaded(properties.whenUnloaded()));
    LOG.info(
        "ratectl enforces the namespace \"{}\" with the Redis at {}, taken from {}.",
        plane.namespace(),
        plane.redisAddress(),
        redis.origin());
    return plane;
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
      RequestDecider decider, IdentityResolver identities, RatectlProperties properties) {
    return register(new RateLimitFilter(decider, identities, properties), properties.filterOrder());
  }

  @Bean
  FilterRegistrationBean<Filter> ratectlFilterBeforeAuthentication(
      RequestDecider decider, RatectlProperties properties) {
    Filter filter = new RateLimitFilter(decider, request -> Identity.ANONYMOUS, properties);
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
