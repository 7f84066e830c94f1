package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** A servlet application with Spring Security, which answers on every path. */
@EnableAutoConfiguration
class ServletShop {
  @Bean
  RouterFunction<ServerResponse> pages() {
    return RouterFunctions.route(
        RequestPredicates.path("/error").negate(), any -> ServerResponse.ok().body("in"));
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) {
    return http.csrf(csrf -> csrf.disable())
        .httpBasic(Customizer.withDefaults())
        .formLogin(Customizer.withDefaults())
        .oauth2ResourceServer(
            server ->
                server.jwt(
                    jwt ->
                        jwt.decoder(
                            NimbusJwtDecoder.withSecretKey(FilterContract.JWT_KEY).build())))
        .build();
  }

  /** By default, Spring Security refuses a path with parameters before the filter sees it. */
  @Bean
  HttpFirewall firewall() {
    StrictHttpFirewall firewall = new StrictHttpFirewall();
    firewall.setAllowSemicolon(true);
    return firewall;
  }

  @Bean
  @ConditionalOnProperty("shop.plans")
  IdentityResolver plans() {
    return request -> new Identity(request.getRemoteUser(), "pro");
  }
}
