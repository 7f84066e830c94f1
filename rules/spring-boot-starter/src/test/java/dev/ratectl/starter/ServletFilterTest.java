package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.model.Request;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.mongodb.core.MongoTemplate;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;

class ServletFilterTest extends FilterContract {
  @Override
  ConfigurableApplicationContext run(List<String> options) {
    return TestNamespace.run(
        ServletShop.class, options, "--server.forward-headers-strategy=framework");
  }

  @Test
  void anUnreadableAddressFromTheContainerIsNeverAllowListed() {
    List<Request> decided = new ArrayList<>();
    Enforcer enforcer = directApplication.getBean(Enforcer.class);
    RequestDecider recording =
        new RequestDecider(
            (request, cost) -> {
              decided.add(request);
              return enforcer.decide(request, cost);
            },
            enforcer::decideAsync);
    var filter =
        new RateLimitServletFilter(
            recording, directApplication.getBean(RequestReader.class), any -> Identity.ANONYMOUS);

    assertThat(List.of("unknown", "203.0.113.7:5678"))
        .allSatisfy(
            remote -> {
              var request = new MockHttpServletRequest("GET", "/me");
              request.setRemoteAddr(remote);
              filter.doFilter(request, new MockHttpServletResponse(), new MockFilterChain());
            });

    assertThat(decided)
        .map(request -> request.address() + " " + request.addressUnreadable())
        .containsExactly("127.0.0.1 true", "203.0.113.7 false");
  }

  @Test
  void theUserIsAnyPrincipalThatTheRequestHas() {
    var request = new MockHttpServletRequest();
    request.setUserPrincipal(new UsernamePasswordAuthenticationToken("ann", null));

    assertThat(directApplication.getBean(IdentityResolver.class).identify(request).user())
        .isEqualTo("ann");
  }

  @Test
  void theApplicationKeepsItsOwnStores() {
    assertThat(directApplication.getBean(MongoTemplate.class).getDb().getName()).isEqualTo("shop");
    assertThat(directApplication.getBean(LettuceConnectionFactory.class).getDatabase())
        .isEqualTo(7);
  }
}
