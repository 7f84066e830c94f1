package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.monitor.EnforcerStatusLogger;
import dev.ratectl.rules.monitor.MeteredEnforcer;
import dev.ratectl.rules.plane.Web2Plane;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/**
 * The log, the metrics and the health indicator. Micrometer and Actuator are optional, so their
 * types appear only in nested classes, which Spring skips when they are missing.
 */
@Configuration(proxyBeanMethods = false)
@Import(Boot3HealthRegistrar.class)
final class MonitoringConfiguration {
  private static final String MICROMETER = "io.micrometer.core.instrument.MeterRegistry";

  @Bean
  @Lazy(false)
  EnforcerStatusLogger ratectlStatusLogger(Enforcer enforcer, Web2Plane ratectlPlane) {
    return EnforcerStatusLogger.start(enforcer, ratectlPlane.namespace());
  }

  @Bean
  HealthDetails ratectlHealthDetails(Enforcer enforcer, Web2Plane ratectlPlane) {
    return new HealthDetails(enforcer, ratectlPlane);
  }

  @Bean
  @ConditionalOnMissingClass(MICROMETER)
  RequestDecider ratectlDecider(Enforcer enforcer) {
    return unmetered(enforcer);
  }

  private static RequestDecider unmetered(Enforcer enforcer) {
    return new RequestDecider(enforcer::decide, enforcer::decideAsync);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = MICROMETER)
  static final class WithMicrometer {
    @Bean
    RequestDecider ratectlMeteredDecider(Enforcer enforcer, ObjectProvider<MeterRegistry> meters) {
      MeterRegistry registry = meters.getIfUnique();
      if (registry == null) {
        return unmetered(enforcer);
      }
      MeteredEnforcer metered = new MeteredEnforcer(enforcer, registry);
      return new RequestDecider(metered::decide, metered::decideAsync);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
  static final class WithActuator {
    @Bean
    @ConditionalOnEnabledHealthIndicator("ratectl")
    @ConditionalOnMissingBean(name = HealthDetails.INDICATOR_BEAN)
    HealthIndicator ratectlHealthIndicator(HealthDetails details) {
      return () -> Health.up().withDetails(details.current()).build();
    }
  }
}
