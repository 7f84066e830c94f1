package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The enforcer and its connections, which are the same on both web stacks. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(RatectlProperties.class)
@Import(MonitoringConfiguration.class)
final class EnforcerConfiguration {
  private static final Logger LOG = LoggerFactory.getLogger(EnforcerConfiguration.class);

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
  RequestReader ratectlRequestReader(RatectlProperties properties, Enforcer enforcer) {
    return new RequestReader(properties, new LiteralPathCheck(enforcer));
  }
}
