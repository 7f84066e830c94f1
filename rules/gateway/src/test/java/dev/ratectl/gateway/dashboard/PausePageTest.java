package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static dev.ratectl.gateway.dashboard.SignedInBrowser.find;
import static dev.ratectl.gateway.dashboard.SignedInBrowser.textOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Incident;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PausePageTest {
  private static final GatewayFixture FIXTURE = new GatewayFixture();
  private static final Gateway GATEWAY = FIXTURE.start();

  private final SignedInBrowser browser = new SignedInBrowser(GATEWAY);

  @AfterEach
  void resume() {
    FIXTURE.applyIncident(Action.resume());
  }

  @AfterAll
  static void stop() {
    FIXTURE.close();
  }

  @Test
  void aPauseIsConfirmedRecordedAndEnded() {
    assertThat(browser.text("/pause?reason=x"))
        .contains("Pause the Web2 plane?", "does not touch the chain");
    assertThat(pause()).isEmpty();

    assertThat(browser.submitAndRead("/pause", "reason=stuffing"))
        .contains(
            "Paused the Web2 plane at",
            "The chain was not touched.",
            "ratectl pause --plane chain");
    assertThat(pause().orElseThrow().reason()).isEqualTo("stuffing");
    assertThat(pause().orElseThrow().author()).isEqualTo("dashboard at 127.0.0.1");
    eventually().until(() -> check(GATEWAY, "'ip':'192.0.2.1'").status() == 503);
    assertThat(browser.submitAndRead("/pause", "reason=again")).contains("already paused");
    assertThat(pause().orElseThrow().reason()).isEqualTo("stuffing");

    assertThat(browser.submitAndRead("/resume", resumeForm("stuffing")))
        .contains(
            "Resumed the Web2 plane at", "If it is paused too, run: ratectl resume --plane chain");
    eventually().until(() -> check(GATEWAY, "'ip':'192.0.2.1'").status() == 200);
    assertThat(browser.submitAndRead("/resume", "")).contains("was not paused");
  }

  @Test
  void aChainThatIsRunningNeedsNoResume() {
    var withChain = new SignedInBrowser(FIXTURE.startWithChain(new FixedChain()));
    withChain.awaitText("/", FixedChain.GUARDIAN);

    assertThat(withChain.submitAndRead("/resume", ""))
        .contains("It was not paused.", "Denials by a pause, a block or a shared ceiling")
        .doesNotContain("resume --plane chain");
  }

  @Test
  void aResumeDoesNotEndALaterPauseThanItsPageShowed() {
    browser.submit("/pause", "reason=first");
    String form = resumeForm("first");
    FIXTURE.applyIncident(Action.resume());
    FIXTURE.applyIncident(Action.pause());

    Response refused = browser.submit("/resume", form);

    assertThat(refused.status()).isEqualTo(409);
    assertThat(textOf(refused.body())).contains("a newer pause", "a drill");
    assertThat(pause()).isPresent();
  }

  @Test
  void aReasonThatIsTooLongComesBackAndPausesNothing() {
    Response form = browser.submit("/pause", "reason=" + "x".repeat(501));

    assertThat(form.status()).isEqualTo(400);
    assertThat(form.body()).contains("longer than 500", "x".repeat(501));
    assertThat(pause()).isEmpty();
  }

  @Test
  void theBearerTokenCanReadTheFormButNotSendIt() {
    var bearer =
        GatewayFixture.admin(GATEWAY)
            .withHeader("Content-Type", "application/x-www-form-urlencoded");
    String csrf = find("name=\"csrf\" value=\"(.*?)\"", bearer.get("/pause").body());

    assertThat(bearer.post("/pause", "csrf=" + csrf).status()).isEqualTo(403);
    assertThat(pause()).isEmpty();
  }

  private String resumeForm(String reasonOfPause) {
    browser.awaitText("/resume", reasonOfPause);
    return "pause=" + find("name=\"pause\" value=\"(\\d+)\"", browser.html("/resume"));
  }

  private static Optional<Incident> pause() {
    return FIXTURE.plane().incidents().state().pause();
  }
}
