package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.dashboard.SignedInBrowser.find;
import static dev.ratectl.gateway.dashboard.SignedInBrowser.textOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The top callers, one caller's page, the blocks and the audit timeline. */
class CallerPagesTest {
  private static final String ODD_USER = "\"><img>&id=x#\n\u202e";
  private static final GatewayFixture FIXTURE = new GatewayFixture();
  private static final Gateway GATEWAY = FIXTURE.start();

  private final SignedInBrowser browser = new SignedInBrowser(GATEWAY);

  @BeforeAll
  static void sendTenRequests() {
    FIXTURE.sync(
        """
        allow: [10.0.0.0/16]
        deny: [100.64.0.0/24]
        rules: [{name: api, target: ip, limit: 3, window: 1h, algorithm: sliding_window}]
        """);
    send(5, "203.0.113.7", null);
    send(2, "203.0.113.200", ODD_USER);
    send(1, "203.0.114.1", "u".repeat(2_000));
    send(2, "2001:db8::1", null);
  }

  @AfterAll
  static void stop() {
    FIXTURE.close();
  }

  @Test
  void theBusiestCallersAndNetworksComeFirstWithTheirShare() {
    assertThat(browser.text("/callers"))
        .contains("10 requests, 2 denied", "The counts are exact.")
        .containsSubsequence("203.0.113.7 5 50.0% 2", "2001:db8::/64 2 20.0% 0", "203.0.114.1 1");
    assertThat(browser.text("/callers?by=network"))
        .containsSubsequence("203.0.113.0/24 7 70.0% 2", "2001:db8::/48 2", "203.0.114.0/24 1");
  }

  @Test
  void aCallersPageShowsItsTrafficAndCountersAndResetsThem() {
    assertThat(browser.text(pageOf("203.0.113.7")))
        .contains("Not blocked", "Requests 5 Share of all 50.0% Allowed 3 Denied 2")
        .contains("api 3 per 1h 3 0");

    assertThat(browser.submitAndRead("/reset?kind=ip&id=203.0.113.7", ""))
        .contains("Reset 203.0.113.7.", "No counter is in use.", "Requests 5");
  }

  @Test
  void anIpv6AddressHasTheCountersOfItsHost() {
    assertThat(browser.text(pageOf("2001:db8::9/128")))
        .contains("Address 2001:db8::9", "all of 2001:db8::/64", "Requests 2", "api 3 per 1h 2 1");
  }

  @Test
  void aNetworkOfAnySizeAddsUpItsCallers() {
    assertThat(browser.text(pageOf("203.0.113.0/25")))
        .contains("Requests 5")
        .doesNotContain(".200");
    assertThat(browser.text(pageOf("203.0.113.0/24"))).contains("Requests 7", "203.0.113.200 2");
    assertThat(browser.text(pageOf("203.0.0.0/16"))).contains("Requests 8");
    assertThat(browser.submit("/reset?kind=ip&id=203.0.0.0/16", "").status()).isEqualTo(400);
  }

  @Test
  void aUserWithAnyIdIsLinkedBlockedAndUnblockedExactly() {
    String page = find("href=\"(/caller\\?kind=user[^\"]*)\"", browser.html("/callers"));
    String form = find("href=\"(/caller/block[^\"]*)\"", browser.html(page));
    String action = find("action=\"(/caller/block[^\"]*)\"", browser.html(form));

    assertThat(browser.submitAndRead(action, "for=1h&reason=%3Cimg%3E"))
        .contains("This user has a block of its own.", "Requests 2");
    assertThat(FIXTURE.plane().incidents().state().on(Subject.user(ODD_USER))).isPresent();
    assertThat(List.of("/callers", page, form, "/blocks", "/audit"))
        .allSatisfy(
            path ->
                assertThat(browser.html(path))
                    .contains("&lt;img", "\\u202e", "/caller?kind=user&amp;id=%22%3E%3Cimg")
                    .doesNotContain("<img", "\u202e"));

    String unblock = find("action=\"(/caller/unblock[^\"]*)\"", browser.html(page));
    assertThat(browser.submitAndRead(unblock, "")).contains("Unblocked user", "Not blocked");
  }

  @Test
  void anIdThatWasCutShortIsShownWithoutALink() {
    assertThat(browser.html("/callers")).contains("uuu…").doesNotContain("id=uuu");
  }

  @Test
  void aCallersPageNamesEverythingThatBlocksIt() {
    FIXTURE.applyIncident(Action.block(Subject.address("100.64.0.0/20"), null));
    applyList("feed", "100.64.0.0/28");
    browser.submitAndRead("/blocks/new", "kind=ip&id=100.64.0.7");

    assertThat(
            browser.awaitText(pageOf("100.64.0.7"), "block list feed has the entry 100.64.0.0/28"))
        .contains("a block of its own", "The network 100.64.0.0/20 around it", "a drill")
        .contains("The deny list of the rules has the entry 100.64.0.0/24");
    assertThat(browser.text(pageOf("100.64.0.0/16")))
        .contains("Not blocked as a whole", "100.64.0.7");
    assertThat(browser.submitAndRead("/caller/unblock?kind=ip&id=100.64.0.7", ""))
        .contains("It is still blocked");
  }

  @Test
  void aWideBlockOrOneOverTheAllowListIsMadeOnlyAfterAWarning() {
    String wide = browser.submit("/blocks/new", "kind=ip&id=0.0.0.0/0").body();
    String confirmed = "&confirmed=" + find("name=\"confirmed\" value=\"(.*?)\"", wide);
    String edited = browser.submit("/blocks/new", "kind=ip&id=10.0.3.0/24" + confirmed).body();

    assertThat(textOf(wide)).contains("Not blocked yet.", "every IPv4 address", "Block anyway");
    assertThat(textOf(edited)).contains("Not blocked yet.", "10.0.0.0/16 in the allow list");
    assertThat(FIXTURE.plane().incidents().state().covering(Subject.address("10.0.3.1"))).isEmpty();

    assertThat(browser.submitAndRead("/blocks/new", "kind=ip&id=10.0.3.0/24&confirmed=10.0.3.0/24"))
        .contains("Blocked ip 10.0.3.0/24.");
  }

  @Test
  void aListIsShownAndLiftedAfterAConfirmation() {
    applyList("drop.txt", "192.0.2.0/28", "192.0.2.77");
    String confirmation =
        find("href=\"(/blocks/list/lift\\?name=drop.txt)\"", browser.html("/blocks"));

    assertThat(browser.text("/blocks")).contains("drop.txt 2 entries Until lifted from a feed");
    assertThat(browser.text(confirmation)).contains("Lift the list drop.txt?");
    assertThat(browser.submitAndRead(confirmation, ""))
        .contains("Lifted the list")
        .doesNotContain("2 entries");
    assertThat(browser.get(confirmation).status()).isEqualTo(404);
  }

  @Test
  void theTimelineKeepsWhatWasSinceLiftedNewestFirst() {
    browser.submit("/blocks/new", "kind=ip&id=198.51.100.9&for=1h&reason=probing");
    browser.submit("/blocks/lift?kind=ip&id=198.51.100.9", "");

    assertThat(browser.text("/audit"))
        .containsSubsequence(
            "unblock address 198.51.100.9",
            "block address 198.51.100.9 for 1h probing",
            "rules revision 1")
        .contains("started without a chain")
        .doesNotContain("Gaps");
  }

  @Test
  void aRunOfLikeBlocksIsOneRowOfTheTimeline() {
    for (int i = 1; i <= 12; i++) {
      browser.submit("/blocks/new", "kind=user&reason=one-botnet&id=bot" + i);
    }

    assertThat(browser.text("/audit"))
        .containsOnlyOnce("one-botnet")
        .contains("user bot10 and 2 more");
  }

  @Test
  void aBadQueryNamesItsCause() {
    assertThat(browser.text("/caller?kind=ip&id=nobody")).contains("is not an address");
    assertThat(browser.text("/callers?by=colour")).contains("caller, network");
    assertThat(List.of("/caller", "/caller?kind=user", "/caller/block", "/audit?range=1y"))
        .allSatisfy(path -> assertThat(browser.get(path).status()).isEqualTo(400));
  }

  private static String pageOf(String address) {
    return "/caller?kind=ip&id=" + PageFormat.urlEncode(address);
  }

  private static void applyList(String name, String... entries) {
    var action =
        BlockListAction.block(name, Stream.of(entries).map(Subject::address).toList(), null);
    FIXTURE.plane().blockLists().apply(action, "operator", "from a feed");
  }

  /** Unlike a gateway's decisions, these are in the statistics when the call returns. */
  private static void send(int times, String address, String user) {
    Request request =
        new Request(ClientAddress.parse(address), user, null, "GET", RequestPath.of("/"));
    for (int i = 0; i < times; i++) {
      FIXTURE.plane().callers().check(request, 1);
    }
  }
}
