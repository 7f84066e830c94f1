package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.dashboard.SignedInBrowser.find;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Request;
import org.junit.jupiter.api.Test;

class HeaderPagesTest {
  @Test
  void aDeniedKeyAndTenantAreFoundAndResetAndTheKeyIsBlocked() {
    try (GatewayFixture fixture = new GatewayFixture()) {
      SignedInBrowser browser = new SignedInBrowser(fixture.start());
      fixture.sync(
          """
          rules:
            - {name: key, target: "header:X-Key", limit: 1, window: 1h, algorithm: sliding_window}
            - {name: tenant, layer: t, target: "claim:org", limit: 1, window: 1h, algorithm: sliding_window}
          """);
      Request request =
          Request.of("192.0.2.1", "/").withHeader("X-Key", "sesame").withClaim("org", "<acme>");
      fixture.plane().callers().check(request, 1);
      fixture
          .plane()
          .callers()
          .check(Request.of("192.0.2.1", "/").withHeader("X-Key", "sesame"), 1);
      fixture.plane().callers().check(Request.of("192.0.2.1", "/").withClaim("org", "<acme>"), 1);
      String hash = Caller.header("X-Key", "sesame").id();

      String overview = browser.html("/");
      assertThat(overview)
          .contains(hash)
          .doesNotContain("sesame", "<acme>", "/caller/block?kind=claim");
      String key = find("href=\"/caller\\?(kind=header[^\"]*)&amp;range", overview);
      String tenant = find("href=\"/caller\\?(kind=claim[^\"]*)&amp;range", overview);
      assertThat(browser.text("/caller?" + tenant)).contains("tenant 1 per 1h 1 0");
      assertThat(browser.submitAndRead("/reset?" + tenant, "")).contains("No counter is in use.");
      assertThat(browser.submit("/caller/block?" + tenant, "").status()).isEqualTo(400);

      assertThat(browser.submitAndRead("/caller/block?" + key, "for=1h&reason=leaked"))
          .contains("Blocked header " + hash, "key 1 per 1h 1 0");
      assertThat(browser.text("/blocks")).containsSubsequence("Single blocks", hash, "leaked");
      assertThat(browser.text("/audit")).contains(hash);
      assertThat(browser.submitAndRead("/blocks/lift?" + key, ""))
          .contains("Unblocked header", "There are no single blocks.");
    }
  }
}
