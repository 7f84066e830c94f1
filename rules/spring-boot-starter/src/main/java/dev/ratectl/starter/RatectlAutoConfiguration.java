package dev.ratectl.starter;

import org.jetbrains.annotations.ApiStatus;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/**
 * The starter's entry point. An application with no web server gets no enforcer.
 *
 * @hidden
 */
@ApiStatus.Internal
@AutoConfiguration
@Import({ServletConfiguration.class, WebFluxConfiguration.class, OwnEnforcerWarning.class})
public final class RatectlAutoConfiguration {
  RatectlAutoConfiguration() {}

  /** The MongoDB driver is on the class path even when the starter is switched off. */
  @Bean
  @ConditionalOnClass(name = "org.springframework.boot.autoconfigure.mongo.MongoAutoConfiguration")
  static BeanFactoryPostProcessor ratectlMongoGuard(Environment environment) {
    return new Boot3MongoGuard(environment);
  }
}
