package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.security.Principal;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Puts the rate-limit filter in front of a servlet application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "ratectl.enabled", matchIfMissing = true)
@Import(EnforcerConfiguration.class)
final class ServletConfiguration {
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
      RequestDecider decider,
      RequestReader reader,
      IdentityResolver identities,
      RatectlProperties properties) {
    return register(
        new RateLimitServletFilter(decider, reader, identities), properties.filterOrder());
  }

  @Bean
  FilterRegistrationBean<Filter> ratectlFilterBeforeAuthentication(
      RequestDecider decider, RequestReader reader, RatectlProperties properties) {
    Filter filter = new RateLimitServletFilter(decider, reader, request -> Identity.ANONYMOUS);
    FilterRegistrationBean<Filter> registration =
        register(filter, RatectlProperties.BEFORE_SECURITY);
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
