package dev.ratectl.rules.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientAddressTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"1.2.3.4", "::ffff:1.2.3.4", "::FFFF:102:304", "[0:0:0:0:0:ffff:0102:0304]"})
  void aMappedAddressInAnySpellingIsItsIpv4Caller(String text) {
    assertThat(caller(text)).isEqualTo(new Caller(Target.IP, "1.2.3.4"));
    assertThat(caller(text)).isNotEqualTo(caller("::ffff:5.6.7.8"));
  }

  @Test
  void rotatingWithinOneSlash64IsOneCaller() {
    assertThat(caller("2001:db8:0:1::1").id()).isEqualTo("2001:db8:0:1::/64");
    assertThat(caller("2001:DB8:0:1:ffff:1:2:3%eth0")).isEqualTo(caller("2001:db8:0:1::1"));
    assertThat(caller("2001:db8:0:2::1")).isNotEqualTo(caller("2001:db8:0:1::1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "localhost",
        "1.2.3",
        "1.2.3.4.",
        "1.2.3.4.5",
        "1..3.4",
        "256.1.1.1",
        "010.0.0.1",
        "0x7f.0.0.1",
        "16909060",
        "1.2.3.4:80",
        "1.2.3.*",
        "::ffff:1.2.3",
        "::ffff:01.2.3.4",
        "1::2::3",
        "1:2:3",
        "::1/64",
        "1-2::1",
        "[::1]:80"
      })
  void anythingElseIsNotAnAddress(String text) {
    assertThat(ClientAddress.tryParse(text)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "10.0.0.0/8, 10.255.255.255, true",
    "10.0.0.0/8, 11.0.0.0, false",
    "::ffff:10.0.0.0/104, 10.1.2.3, true",
    "0.0.0.0/0, 255.0.0.1, true",
    "0.0.0.0/0, ::1, false",
    "::/0, 1.2.3.4, false",
    "::/0, ffff::1, true",
    "2001:db8::/127, 2001:db8::1, true",
    "2001:db8::/127, 2001:db8::2, false"
  })
  void aBlockHoldsItsOwnFamilyOnly(String block, String address, boolean held) {
    assertThat(new CidrSet(List.of(Cidr.parse(block))).contains(ClientAddress.parse(address)))
        .isEqualTo(held);
  }

  @Test
  void aBlockMayBeWrittenWithAnyOfItsAddresses() {
    assertThat(Cidr.parse("10.1.2.3/8")).hasToString("10.0.0.0/8");
    assertThatThrownBy(() -> Cidr.parse("10.0.0.0/33")).hasMessageContaining("0 to 32");
  }

  @Test
  void aSetOfNestedBlocksAgreesWithCheckingEachBlock() {
    Random random = new Random(7);
    List<Cidr> blocks = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      blocks.add(new Cidr(near(random), 23 + random.nextInt(10)));
    }
    CidrSet set = new CidrSet(blocks);

    for (int i = 0; i < 2000; i++) {
      ClientAddress address = near(random);
      assertThat(set.contains(address))
          .isEqualTo(blocks.stream().anyMatch(block -> block.contains(address)));
    }
  }

  private static ClientAddress near(Random random) {
    return ClientAddress.parse("200.0." + random.nextInt(32) + "." + random.nextInt(256));
  }

  private static Caller caller(String address) {
    return Caller.ip(ClientAddress.parse(address), 64);
  }
}
