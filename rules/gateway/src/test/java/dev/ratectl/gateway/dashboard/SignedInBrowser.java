package dev.ratectl.gateway.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.gateway.RawHttpClient;
import dev.ratectl.gateway.RawHttpClient.Response;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.web.util.HtmlUtils;

/** A dashboard session over plain HTTP, as a browser without JavaScript has. */
final class SignedInBrowser {
  private final RawHttpClient client;
  private final String csrf;

  SignedInBrowser(Gateway gateway) {
    client =
        GatewayFixture.signedIn(gateway)
            .withHeader("Content-Type", "application/x-www-form-urlencoded");
    csrf = find("name=\"csrf\" value=\"(.*?)\"", html("/status"));
  }

  /** Returns the first group of the first match, without HTML's escapes. */
  static String find(String pattern, String html) {
    Matcher matcher = Pattern.compile(pattern).matcher(html);
    assertThat(matcher.find()).as("%s in %s", pattern, html).isTrue();
    return HtmlUtils.htmlUnescape(matcher.group(1));
  }

  /** Returns what a person reads on the page, on one line. */
  static String textOf(String html) {
    String words = html.replaceAll("</(td|th|dt|dd)>", " ").replaceAll("<[^>]*>", "");
    return HtmlUtils.htmlUnescape(words).replaceAll("[\\s\\u00a0]+", " ");
  }

  Response get(String path) {
    return client.get(path);
  }

  String html(String path) {
    return get(path).body();
  }

  String text(String path) {
    return textOf(html(path));
  }

  Response submit(String path, String fields) {
    return client.post(path, fields + "&csrf=" + csrf);
  }

  /** Submits a form that must be accepted, and returns the text of the page that follows. */
  String submitAndRead(String path, String fields) {
    Response response = submit(path, fields);
    assertThat(response.status()).as(textOf(response.body())).isEqualTo(303);
    return text(response.header("Location"));
  }

  String awaitText(String path, String expected) {
    return GatewayFixture.eventually().until(() -> text(path), text -> text.contains(expected));
  }
}
