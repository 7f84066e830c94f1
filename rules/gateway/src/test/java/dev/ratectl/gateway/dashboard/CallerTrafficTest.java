package dev.ratectl.gateway.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.stats.TopCallers.Entry;
import dev.ratectl.rules.stats.TopCallers.Kind;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CallerTrafficTest {
  private static final TopCallers INEXACT =
      new TopCallers(
          List.of(
              new Entry("192.0.2.1", Kind.IP, 900, 0), new Entry("192.0.2.1", Kind.USER, 50, 0)),
          Instant.EPOCH,
          Instant.EPOCH,
          5_000,
          0,
          40,
          0);

  @Test
  void aCountCarriesItsErrorBoundAndIgnoresAUserOfTheSameName() {
    CallerTraffic traffic = CallerTraffic.of(new Caller(Target.IP, "192.0.2.1"), INEXACT);

    assertThat(traffic.requests()).isEqualTo(900);
    assertThat(traffic.notes()).singleElement().asString().contains("too low by up to 40");
  }

  @Test
  void aCallerThatWasNotKeptIsNotSaidToHaveSentNothing() {
    assertThat(CallerTraffic.of(Caller.user("ann"), INEXACT).notes())
        .singleElement()
        .asString()
        .contains("may have sent up to 40 requests");
  }

  @Test
  void aSumOfCallersDoesNotClaimTheBoundOfOne() {
    assertThat(CallerTraffic.of(Cidr.parse("192.0.2.0/28"), INEXACT).notes())
        .singleElement()
        .asString()
        .contains("may have sent more")
        .doesNotContain("40");
  }
}
