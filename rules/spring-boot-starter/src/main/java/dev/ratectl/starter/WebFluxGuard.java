package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.plane.Web2Plane;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** Stops a WebFlux application that would otherwise look protected, and not be. */
@Configuration(proxyBeanMethods = false)
@Lazy(false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnBooleanProperty(name = "ratectl.enabled", matchIfMissing = true)
final class WebFluxGuard {
  private static final Logger LOG = LoggerFactory.getLogger(WebFluxGuard.class);

  WebFluxGuard(ListableBeanFactory beans) {
    // An application with one of these beans calls the engine itself, and must keep starting.
    if (beans.getBeanNamesForType(Enforcer.class).length == 0
        && beans.getBeanNamesForType(Web2Plane.class).length == 0) {
      throw new StarterSetupException(
          "This is a WebFlux application, and ratectl's starter can limit only servlet"
              + " applications. No request would be limited, paused or blocked.",
          "Put the gateway (\"ratectl serve\") in front of the application and set"
              + " ratectl.enabled=false, or define an Enforcer bean and call it from a WebFilter.");
    }
    LOG.warn(
        "ratectl's starter adds no filter to a WebFlux application, so only the requests that the"
            + " application passes to its own Enforcer are limited. Set ratectl.enabled=false to"
            + " turn off this warning.");
  }
}
