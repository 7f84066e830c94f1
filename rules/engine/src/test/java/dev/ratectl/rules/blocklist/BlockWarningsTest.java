package dev.ratectl.rules.blocklist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BlockWarningsTest {
  @Test
  void onlyAVeryWideBlockIsWarnedOf() {
    assertThat(warnings("0.0.0.0/0", ""))
        .containsExactly("0.0.0.0/0 is very wide: it covers every IPv4 address.");
    assertThat(warnings("10.0.0.0/8 2000::/3", ""))
        .containsExactly(
            "2000::/3, 10.0.0.0/8 are very wide: the first covers 1 in 8 of all IPv6 addresses.");
    assertThat(warnings("10.0.0.0/9 2001:db8::/32", "")).isEmpty();
  }

  @Test
  void aBlockAroundOrInsideAnAllowedNetworkIsWarnedOf() {
    assertThat(warnings("192.0.2.0/24 10.1.2.3 11.0.0.1", "192.0.2.9 10.0.0.0/8 172.16.0.0/12"))
        .singleElement()
        .asString()
        .startsWith("192.0.2.0/24, 10.1.2.3 overlap 192.0.2.9, 10.0.0.0/8 in the allow list.");
    assertThat(warnings("192.0.2.0/25", "192.0.2.128/25 ::/0")).isEmpty();
  }

  private static List<String> warnings(String blocks, String allow) {
    return BlockWarnings.of(
        Stream.of(blocks.split(" ", -1)).map(Subject::address).toList(),
        Stream.of(allow.split(" ", -1)).filter(text -> !text.isEmpty()).map(Cidr::parse).toList());
  }
}
