package dev.ratectl.rules.replay;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LogBehindBalancerTest {
  private final List<Request> requests = new ArrayList<>();

  @Test
  void theClientIsTheLastEntryThatIsNoTrustedHop() {
    String log =
        line("10.0.0.5", "6.6.6.6, 203.0.113.7, 10.0.0.9")
            + line("10.0.0.5", "-")
            + line("10.0.0.5", "unknown")
            + line("198.51.100.1", "6.6.6.6");

    assertThat(warnings(log, "10.0.0.0/8")).isEmpty();
    assertThat(requests)
        .map(request -> request.address() + (request.addressUnreadable() ? " unreadable" : ""))
        .containsExactly("203.0.113.7", "10.0.0.5", "10.0.0.5 unreadable", "198.51.100.1");
  }

  @Test
  void withoutTheOptionAWarningNamesEveryValueThatIsNeeded() {
    String log =
        line("127.0.0.1", "192.168.1.1, 203.0.113.7, 172.20.0.3")
            + line("127.0.0.1", "-").repeat(5);

    assertThat(warnings(log))
        .singleElement()
        .asString()
        .contains(
            "come from 127.0.0.1,", "Add --trusted-hop 127.0.0.0/8 --trusted-hop 172.16.0.0/12 to");
    assertThat(warnings(log, "127.0.0.0/8", "172.16.0.0/12")).isEmpty();
  }

  @Test
  void aSecondBalancerThatTheOptionMissesIsNamedToo() {
    assertThat(warnings(line("127.0.0.1", "203.0.113.7, 10.0.0.5"), "127.0.0.1"))
        .singleElement()
        .asString()
        .contains("come from 10.0.0.5,", "--trusted-hop 127.0.0.1 --trusted-hop 10.0.0.0/8");
  }

  @Test
  void trafficThatNoBalancerHidesGivesNoWarning() {
    assertThat(warnings(line("203.0.113.7", "6.6.6.6"))).isEmpty();
    assertThat(warnings(line("10.0.0.5", "-"))).isEmpty();
    assertThat(warnings(line("10.0.0.5", "10.0.0.5"))).isEmpty();
    assertThat(warnings(line("10.0.0.5", "6.6.6.6") + line("203.0.113.7", "-").repeat(2)))
        .isEmpty();
    assertThat(warnings(line("10.0.0.5", "6.6.6.6") + line("10.0.0.5", "-").repeat(20))).isEmpty();
  }

  @Test
  void onePrivateAddressInALogWithoutTheFieldLooksLikeABalancer() {
    String log = line("10.0.0.5", "-").repeat(95) + line("10.0.0.9", "-").repeat(5);

    assertThat(warnings(log))
        .singleElement()
        .asString()
        .contains(
            "come from 10.0.0.5,", "load balancer", "Add X-Forwarded-For to the server's log");
    assertThat(warnings(log, "10.0.0.5")).singleElement().asString().contains("a trusted hop");
    assertThat(warnings(log + line("10.0.0.9", "-").repeat(10))).isEmpty();
    assertThat(warnings(log + line("10.0.0.9", "203.0.113.7"))).isEmpty();
    assertThat(warnings(line("10.0.0.5", "-").repeat(99))).isEmpty();
    for (String address : List.of("127.0.0.1", "::1", "203.0.113.7")) {
      assertThat(warnings(line(address, "-").repeat(100))).isEmpty();
    }
  }

  @Test
  void aSmallProxyAmongTheClientsOfAnIntranetIsNoBalancer() {
    String direct =
        IntStream.range(0, 80).mapToObj(i -> line("10.1.0." + i, "-")).collect(joining());

    assertThat(warnings(direct + line("10.0.0.5", "192.168.1.7").repeat(20))).isEmpty();
  }

  @Test
  void oneClientsOwnHeaderDoesNotGetItsNetworkTrusted() {
    String log =
        line("10.0.0.5", "192.168.1.7").repeat(20) + line("10.0.0.5", "6.6.6.6, 192.168.1.8");

    assertThat(warnings(log))
        .singleElement()
        .asString()
        .contains("Add --trusted-hop 10.0.0.0/8 to");
  }

  @Test
  void oneForwardedLineDoesNotHideThatTheOthersLackTheField() {
    String log = line("10.0.0.5", "-").repeat(20) + line("10.0.0.5", "203.0.113.7");

    assertThat(warnings(log, "10.0.0.5")).singleElement().asString().contains("have no X-Forw");
  }

  @Test
  void aClientThatTheServerResolvedNeedsNoOptionEvenIfItIsPrivate() {
    String caddy =
        """
        {"ts":1700000000,"request":{"remote_ip":"10.0.0.5","client_ip":"192.168.1.7",\
        "method":"GET","uri":"/","headers":{"X-Forwarded-For":["6.6.6.6, 192.168.1.7"]}}}
        """;

    assertThat(warnings(caddy)).isEmpty();
    assertThat(requests.get(0).address()).hasToString("192.168.1.7");
  }

  @Test
  void aTrustedHopIsOfNoUseIfTheLogLacksTheForwardedField() {
    assertThat(warnings(line("10.0.0.5", "-"), "10.0.0.5"))
        .singleElement()
        .asString()
        .contains("have no X-Forwarded-For");
  }

  private static String line(String peer, String forwardedFor) {
    return "%s - - [01/Mar/2024:12:00:00 +0000] \"GET / HTTP/1.1\" 200 5 \"-\" \"curl\" \"%s\"\n"
        .formatted(peer, forwardedFor);
  }

  private List<String> warnings(String log, String... trustedHops) {
    LogOptions options = new LogOptions(null, Stream.of(trustedHops).map(Cidr::parse).toList());
    return AccessLog.of(List.of(TestLogs.source("log", log)), options)
        .read(each -> requests.add(each.request()), bytes -> {})
        .warnings();
  }
}
