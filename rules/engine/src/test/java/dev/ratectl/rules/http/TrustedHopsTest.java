package dev.ratectl.rules.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrustedHopsTest {
  private static final ClientAddress PROXY = ClientAddress.parse("10.0.0.1");
  private static final TrustedHops HOPS = new TrustedHops(List.of(Cidr.parse("10.0.0.0/8")));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.2.3.4                      | 1.2.3.4
          9.9.9.9, 1.2.3.4             | 1.2.3.4
          9.9.9.9,1.2.3.4 , 10.1.1.1   | 1.2.3.4
          10.2.2.2, 10.1.1.1           | 10.2.2.2
          1.2.3.4:5678                 | 1.2.3.4
          [2001:db8::7]:443            | 2001:db8::7
          2001:db8::7                  | 2001:db8::7
          ::ffff:102:304               | 1.2.3.4
          """)
  void theClientIsTheLastEntryThatIsNotATrustedHop(String header, String client) {
    assertThat(HOPS.clientBehind(PROXY, List.of(header))).isEqualTo(readable(client));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          unknown, 10.1.1.1            | 10.1.1.1
          9.9.9.9, unknown, 10.1.1.1   | 10.1.1.1
          _hidden, 10.2.2.2, 10.1.1.1  | 10.2.2.2
          unix:, 10.1.1.1              | 10.1.1.1
          9.9.9.9,, 10.1.1.1           | 10.1.1.1
          ,10.1.1.1                    | 10.1.1.1
          9.9.9.9, localhost           | 10.0.0.1
          9.9.9.9,                     | 10.0.0.1
          ''                           | 10.0.0.1
          """)
  void anEntryThatIsNoAddressIsUnreadableAndCountsAsTheHopThatPassedItOn(
      String header, String hop) {
    var unreadable = new TrustedHops.Client(ClientAddress.parse(hop), true);

    assertThat(HOPS.clientBehind(PROXY, List.of(header))).isEqualTo(unreadable);
    assertThat(HOPS.clientOf(PROXY, List.of("8.8.8.8", header))).isEqualTo(unreadable);
  }

  @Test
  void withNoHeaderAProxyHasNamedNobodyButAPeerSpeaksForItself() {
    assertThat(HOPS.clientBehind(PROXY, List.of())).isEqualTo(new TrustedHops.Client(PROXY, true));
    assertThat(HOPS.clientOf(PROXY, List.of())).isEqualTo(readable("10.0.0.1"));
  }

  @Test
  void severalHeaderLinesAreOneList() {
    assertThat(HOPS.clientBehind(PROXY, List.of("9.9.9.9", "1.2.3.4", "10.1.1.1")))
        .isEqualTo(readable("1.2.3.4"));
  }

  @Test
  void theHeaderOfAnUntrustedPeerIsNotRead() {
    assertThat(HOPS.clientOf(ClientAddress.parse("5.5.5.5"), List.of("1.2.3.4")))
        .isEqualTo(readable("5.5.5.5"));
    assertThat(HOPS.clientOf(PROXY, List.of("1.2.3.4"))).isEqualTo(readable("1.2.3.4"));
  }

  @Property(seed = "6", tries = 200)
  void nothingThatAClientWritesInFrontChangesWhoItIs(@ForAll String forged) {
    assertThat(HOPS.clientBehind(PROXY, List.of(forged, forged + ", 1.2.3.4, 10.1.1.1")))
        .isEqualTo(readable("1.2.3.4"));
  }

  private static TrustedHops.Client readable(String address) {
    return new TrustedHops.Client(ClientAddress.parse(address), false);
  }
}
