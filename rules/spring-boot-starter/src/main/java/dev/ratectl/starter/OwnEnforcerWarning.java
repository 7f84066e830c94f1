package dev.ratectl.starter;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/**
 * Says why a WebFlux application has no filter. 1.0.0 had none for WebFlux, so an application that
 * defines an enforcer calls it itself, and the filter would count its requests twice.
 */
@Configuration(proxyBeanMethods = false)
@Lazy(false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnBooleanProperty(name = "ratectl.enabled", matchIfMissing = true)
@ConditionalOnMissingBean(RequestReader.class)
final class OwnEnforcerWarning {
  private static final Logger LOG = LoggerFactory.getLogger(OwnEnforcerWarning.class);

  OwnEnforcerWarning() {
    LOG.warn(
        "This WebFlux application defines its own Enforcer or Web2Plane bean, so ratectl's starter"
            + " adds no filter, and only the requests that the application checks itself are"
            + " limited. Remove the bean to get the filter, or set ratectl.enabled=false to turn"
            + " off this warning.");
  }
}
