package dev.ratectl.shell.commands.operations.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.rpc.JsonPoster;
import dev.ratectl.shell.commands.operations.guard.WebhookReceiver.Post;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class WebhookSenderTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final List<String> warnings = new CopyOnWriteArrayList<>();

  @Test
  void aStrangersTextStaysText() {
    String reason = "<!channel> @here <https://example.com|fix> & *bold*\nPaused. ana@example.com";
    GuardEvent event =
        GuardEvent.of(GuardEvent.Kind.RESUMED, "web2", reason).with("reason", reason);

    JsonNode body = JsonMapper.shared().readTree(WebhookBody.of(event, "guard"));

    assertThat(body.get("text").asString())
        .doesNotContain("<", ">", "@here", "\n")
        .contains("&lt;!channel&gt;", " &amp; ", "ana@example.com");
    assertThat(body.get("mrkdwn").asBoolean()).isFalse();
    assertThat(body.get("event").asString()).isEqualTo("resumed");
    assertThat(body.get("reason").asString()).isEqualTo(reason);
  }

  @Test
  void failuresAreRetriedInOrderWithOneWarning() {
    try (var receiver = new WebhookReceiver(post -> post <= 6 ? 503 : 200);
        WebhookSender webhook = start(receiver, Duration.ofMillis(1))) {
      webhook.post("1");
      webhook.post("2");

      assertThat(receiver.awaitPosts(8)).extracting(Post::body).endsWith("1", "1", "2");
    }
    assertThat(warnings)
        .containsExactly("The webhook failed, and will be retried: it answered HTTP 503.");
  }

  @Test
  void aRedirectIsNotFollowedAndDoesNotHoldUpTheNextAlert() {
    try (var receiver = new WebhookReceiver(post -> post <= 4 ? 307 : 200);
        WebhookSender webhook = start(receiver, Duration.ofMillis(1))) {
      webhook.post("1");
      webhook.post("2");

      assertThat(receiver.awaitPosts(5))
          .allMatch(post -> post.target().endsWith(WebhookReceiver.SECRET))
          .extracting(Post::body)
          .endsWith("1", "2");
    }
    assertThat(warnings).last().asString().contains("dropped", "redirects are not followed");
  }

  @Test
  void theQueueKeepsTheNewestAlerts() {
    Semaphore answers = new Semaphore(0);
    try (var receiver =
            new WebhookReceiver(
                post -> {
                  answers.acquireUninterruptibly();
                  return 200;
                });
        WebhookSender webhook = start(receiver, TIMEOUT)) {
      webhook.post("first");
      receiver.awaitPosts(1);
      for (int i = 0; i <= WebhookSender.MAX_WAITING; i++) {
        webhook.post(Integer.toString(i));
      }
      answers.release(1_000);

      assertThat(receiver.awaitPosts(WebhookSender.MAX_WAITING + 1))
          .extracting(Post::body)
          .startsWith("first", "1");
    }
    assertThat(warnings).singleElement().asString().contains("the oldest was dropped");
  }

  @Test
  void closingCutsTheBackoffShortAndSaysWhatWasLost() {
    try (var receiver = new WebhookReceiver(post -> 500)) {
      try (WebhookSender webhook = start(receiver, TIMEOUT)) {
        webhook.post("1");
        receiver.awaitPosts(1);
        await().until(() -> !warnings.isEmpty());
      }

      assertThat(receiver.awaitPosts(2)).hasSize(2);
      assertThat(warnings).last().asString().startsWith("1 alert was not confirmed");
    }
  }

  @Test
  void itUsesTheProxyVariablesAndNeverNamesTheUrl() throws Exception {
    try (var proxy = new WebhookReceiver(post -> 403);
        var receiver = new WebhookReceiver(post -> 200)) {
      var variables =
          Map.of(
              "HTTP_PROXY",
              proxy.origin(),
              "HTTPS_PROXY",
              proxy.origin(),
              "NO_PROXY",
              "<-loopback>");
      var secure = new JsonPoster(receiver.url().replace("http:", "https:"), variables);

      new JsonPoster(receiver.url(), variables).post("{}", TIMEOUT);

      assertThat(proxy.posts()).extracting(Post::target).containsExactly(receiver.url());
      assertThatThrownBy(() -> secure.post("{}", TIMEOUT))
          .hasMessageContaining("from HTTPS_PROXY")
          .hasMessageNotContaining(receiver.origin().substring("http://".length()))
          .hasMessageNotContaining("services");
      assertThat(receiver.posts()).isEmpty();
    }
  }

  private WebhookSender start(WebhookReceiver receiver, Duration firstBackoff) {
    return WebhookSender.start(
        new JsonPoster(receiver.url(), Map.of()), firstBackoff, warnings::add);
  }
}
