package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.chain.rpc.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes an event as JSON that Slack accepts, and that other receivers can take apart. */
final class WebhookBody {
  /** A line break could pass for a second alert, and a format character could reverse the text. */
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  /** Some receivers of Slack's format notify people on a bare {@code @channel}. */
  private static final Pattern MENTION = Pattern.compile("(?<![\\p{L}\\p{N}])@");

  private static final String ZERO_WIDTH_SPACE = Character.toString(0x200B);

  private WebhookBody() {}

  /** {@code source} names the guard, since several may post to one channel. */
  static String of(GuardEvent event, String source) {
    Map<String, @Nullable Object> body = new LinkedHashMap<>();
    body.put("text", asPlainText(source + ": " + event.message()));
    body.putAll(event.json());
    // Slack has no escape for formatting characters, so formatting and link previews are off.
    body.put("mrkdwn", false);
    body.put("unfurl_links", false);
    body.put("unfurl_media", false);
    return Json.write(body);
  }

  /**
   * A message quotes authors, reasons and nodes' errors, so all of it is treated as a stranger's.
   */
  private static String asPlainText(String text) {
    String visible = INVISIBLE.matcher(text).replaceAll(" ");
    return MENTION
        .matcher(visible)
        .replaceAll("@" + ZERO_WIDTH_SPACE)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }
}
