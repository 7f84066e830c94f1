package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.firewall.ServerWebExchangeFirewall;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;

/** {@link ServletShop} on WebFlux. */
@EnableAutoConfiguration
class WebFluxShop {
  /** The tests' class path has both stacks and both servers, so each run chooses. */
  static final String REACTIVE = "--spring.main.web-application-type=reactive";

  static final String ON_NETTY =
      without(
          "org.springframework.boot.tomcat.autoconfigure",
          "reactive.TomcatReactiveWebServerAutoConfiguration",
          "actuate.web.server.TomcatReactiveManagementContextAutoConfiguration");
  static final String ON_TOMCAT =
      without(
          "org.springframework.boot.reactor.netty.autoconfigure",
          "NettyReactiveWebServerAutoConfiguration",
          "actuate.web.server.NettyReactiveManagementContextAutoConfiguration");

  private static String without(String module, String server, String management) {
    return "--spring.autoconfigure.exclude=%s.%s,%s.%s"
        .formatted(module, server, module, management);
  }

  @Bean
  RouterFunction<ServerResponse> pages() {
    return RouterFunctions.route()
        .GET("/thread", any -> ServerResponse.ok().bodyValue(Thread.currentThread().getName()))
        .GET("/cart", any -> ServerResponse.ok().bodyValue("cart"))
        .route(RequestPredicates.all(), any -> ServerResponse.ok().bodyValue("in"))
        .build();
  }

  /** Anonymous callers get a principal, as they do by default in a servlet application. */
  @Bean
  SecurityWebFilterChain security(ServerHttpSecurity http) {
    var decoder = NimbusReactiveJwtDecoder.withSecretKey(FilterContract.JWT_KEY).build();
    return http.csrf(csrf -> csrf.disable())
        .anonymous(Customizer.withDefaults())
        .httpBasic(Customizer.withDefaults())
        .formLogin(Customizer.withDefaults())
        .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.jwtDecoder(decoder)))
        .build();
  }

  /** By default, Spring Security refuses an odd path before the filter sees it. */
  @Bean
  ServerWebExchangeFirewall firewall() {
    return ServerWebExchangeFirewall.INSECURE_NOOP;
  }

  @Bean
  @ConditionalOnProperty("shop.plans")
  ReactiveIdentityResolver plans() {
    return exchange ->
        exchange
            .getPrincipal()
            .map(PrincipalIdentity::of)
            .map(caller -> new Identity(caller.user(), "pro"));
  }
}
