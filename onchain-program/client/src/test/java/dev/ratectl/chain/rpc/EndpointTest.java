package dev.ratectl.chain.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.servers.Ports;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An endpoint's headers and proxy. Only the tests' own proxy ever sees a name in .invalid. */
class EndpointTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final String HIDDEN_NODE = "http://node.invalid/key";

  private final TestChain chain = TestChain.shared();

  @Test
  void aHeaderIsSentAndIsRemovedFromTheNodesError() {
    try (var node = proxy(call -> Reply.error(401, "Bearer token sEcret-t0ken has expired"))) {
      Endpoint endpoint =
          endpoint(node.url().replace("//", "//me:pw@"))
              .withHeader("authorization", "Bearer sEcret-t0ken");

      assertThatThrownBy(rpc(endpoint)::cluster)
          .hasMessageContaining("Bearer token *** has expired");
      assertThat(node.calls().get(0).header("Authorization")).isEqualTo("Bearer sEcret-t0ken");
    }
  }

  @Test
  void aPasswordInTheUrlIsSentAndItsEncodedFormIsRemovedFromTheNodesError() {
    try (var node = proxy(call -> Reply.error(401, "Bad login " + call.header("Authorization")))) {
      assertThatThrownBy(rpc(endpoint(node.url().replace("//", "//me:pw@")))::cluster)
          .hasMessageContaining("Bad login *** ");
      assertThat(node.calls().get(0).header("Authorization")).isEqualTo(basic("me:pw"));
    }
  }

  @Test
  void aHeaderThatCouldChangeTheRequestIsRefusedWithoutEchoingIt() {
    for (List<String> header :
        List.of(
            List.of("X-Key", "sEcret\r\nX-Other: 1"),
            List.of("X-Key", "sEcret\n folded"),
            List.of("X-Key", "sEcret\0"),
            List.of("X-Key", "sEcret\u010a"),
            List.of("X-Key", "sEcret".repeat(2000)),
            List.of("X-Key", " "),
            List.of("sEcret\r\nX-Other", "1"),
            List.of("", "sEcret"),
            List.of("Host", "sEcret"),
            List.of("content-length", "sEcret"),
            List.of("Proxy-Authorization", "sEcret"))) {
      assertThatThrownBy(() -> endpoint(chain.url()).withHeader(header.get(0), header.get(1)))
          .isInstanceOf(ChainException.class)
          .hasMessageNotContaining("sEcret");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          https://a.invalid      | HTTPS_PROXY=p:1                                | p:1
          https://a.invalid      | HTTPS_PROXY=p:1;https_proxy=http://q:2/        | q:2
          https://a.invalid      | HTTPS_PROXY=p;https_proxy=                     | p:1080
          https://a.invalid      | HTTP_PROXY=p:1                                 |
          https://a.invalid      | ALL_PROXY=socks5h://[::1]:3;HTTP_PROXY=p:1     | [::1]:3
          http://a.invalid       | all_proxy=q:2;HTTP_PROXY=p:1                   | p:1
          http://a.invalid       | HTTP_PROXY=p:1;REQUEST_METHOD=GET              |
          http://a.invalid       | ALL_PROXY=p:1;NO_PROXY=*                       |
          http://b.A.invalid.    | ALL_PROXY=p:1;NO_PROXY=x.invalid, a.INVALID    |
          http://a.invalid       | ALL_PROXY=p:1;NO_PROXY=.a.invalid              |
          http://ba.invalid      | ALL_PROXY=p:1;NO_PROXY=,a.invalid,             | p:1
          http://a.invalid       | ALL_PROXY=p:1;NO_PROXY=*;no_proxy=x.invalid    | p:1
          http://192.0.2.200     | ALL_PROXY=p:1;NO_PROXY=192.0.2.128/25          |
          http://192.0.2.100     | ALL_PROXY=p:1;NO_PROXY=192.0.2.128/25,2.100    | p:1
          http://192.0.2.1       | ALL_PROXY=p:1;NO_PROXY=192.0.2.1/33,::/0,a:b,/ | p:1
          http://[2001:db8::1]   | ALL_PROXY=p:1;NO_PROXY=2001:DB8::/32           |
          http://localhost:8899  | ALL_PROXY=p:1                                  |
          http://127.0.0.9       | ALL_PROXY=p:1                                  |
          http://[::1]           | ALL_PROXY=p:1                                  |
          http://127.0.0.1       | ALL_PROXY=p:1;NO_PROXY=<-loopback>             | p:1
          http://127.0.0.1       | ALL_PROXY=p:1;NO_PROXY=<-loopback>,127.0.0.1   |
          """)
  void theVariablesChooseAProxyWithoutConnectingToAnything(
      String url, String settings, String expected) {
    var variables = new HashMap<String, String>();
    for (String setting : settings.split(";", -1)) {
      variables.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
    }

    assertThat(String.valueOf(endpoint(url).withProxyFrom(variables).proxy()))
        .startsWith(expected == null ? "null" : "the proxy " + expected + " from ");
  }

  @Test
  void aRequestGoesThroughTheProxyWithItsPassword() {
    try (var proxy = proxy(Call::forward)) {
      String url = proxy.url().replace("//", "//me:p%40ss+w@rd%@");

      assertThat(through(url).cluster()).isEqualTo(chain.rpc().cluster());
      assertThat(proxy.calls().get(0).target()).hasToString(HIDDEN_NODE);
      assertThat(proxy.calls().get(0).header("Proxy-Authorization"))
          .isEqualTo(basic("me:p@ss+w@rd%"));
    }
  }

  @Test
  void loopbackIsProxiedOnlyWhenAsked() {
    try (var proxy = proxy(Call::forward)) {
      Endpoint local = endpoint(chain.url());

      rpc(local.withProxyFrom(Map.of("http_proxy", proxy.url()))).cluster();
      assertThat(proxy.calls()).isEmpty();
      rpc(local.withProxyFrom(Map.of("http_proxy", proxy.url(), "NO_PROXY", "<-loopback>")))
          .cluster();
      assertThat(proxy.calls()).hasSize(1);
    }
  }

  @Test
  void aFailureOfTheProxyNamesItAndItsVariableButNotItsPassword() {
    String down = "127.0.0.1:" + Ports.free();
    assertThatThrownBy(through("me:hunter2222@" + down)::cluster)
        .hasMessageContaining("through the proxy " + down + " from http_proxy")
        .hasMessageNotContaining("hunter2222");
    try (var proxy =
        proxy(call -> Reply.http(407).with("Proxy-Authenticate", "Basic realm=\"x\""))) {
      assertThatThrownBy(through(proxy.url())::cluster)
          .hasMessageContaining("needs a user name and password");
      assertThatThrownBy(through(proxy.url().replace("//", "//me:hunter2222@"))::cluster)
          .hasMessageContaining("refused the user name or password")
          .hasMessageNotContaining("hunter2222");
      assertThat(proxy.calls()).hasSize(2);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://127.0.0.1:1",
        "socks5://me:sEcret@127.0.0.1:1",
        "127.0.0.1:99999",
        "a sEcret"
      })
  void aProxyThatCannotBeUsedIsReportedAndNotBypassed(String value) {
    try (var node = proxy(Call::forward)) {
      var variables = Map.of("ALL_PROXY", value, "NO_PROXY", "<-loopback>");

      assertThatThrownBy(rpc(endpoint(node.url()).withProxyFrom(variables))::cluster)
          .hasMessageContaining("ALL_PROXY is malformed, or names a kind of proxy")
          .hasMessageNotContaining("sEcret");
      assertThat(node.calls()).isEmpty();
    }
  }

  private static Rpc through(String proxy) {
    return rpc(
        endpoint(HIDDEN_NODE.replace("//", "//node:login@"))
            .withProxyFrom(Map.of("http_proxy", proxy)));
  }

  private static String basic(String login) {
    return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
  }

  private static Endpoint endpoint(String url) {
    return Endpoint.parseList(url).get(0);
  }

  private static Rpc rpc(Endpoint endpoint) {
    return new Rpc(List.of(endpoint), null, Commitment.CONFIRMED, TIMEOUT, FastChain.PACING);
  }

  private FaultyProxy proxy(FaultyProxy.Behaviour behaviour) {
    return new FaultyProxy(chain.url(), behaviour);
  }
}
