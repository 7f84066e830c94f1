package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.shell.framework.output.TextOutput;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One active block. It has either an {@code ip} or a {@code user}.
 *
 * @param until null if the block does not expire
 */
record CallerBlockView(
    @Nullable String ip,
    @Nullable String user,
    @Nullable Instant until,
    String author,
    Instant time,
    @Nullable String reason) {
  static CallerBlockView of(Incident block) {
    return new CallerBlockView(
        block.subject() instanceof Subject.Network network ? network.block().toString() : null,
        block.subject() instanceof Subject.User user ? user.id() : null,
        block.until(),
        block.author(),
        block.time(),
        block.reason());
  }

  static void writeTable(TextOutput text, List<CallerBlockView> blocks) {
    text.table("CALLER", "SINCE", "UNTIL", "BY", "REASON");
    for (CallerBlockView block : blocks) {
      text.row(
          block.ip != null ? "ip " + block.ip : "user " + block.user,
          block.time.truncatedTo(ChronoUnit.SECONDS),
          formatExpiry(block.until),
          block.author,
          block.reason);
    }
  }

  static String formatExpiry(@Nullable Instant until) {
    return until == null ? "unblocked" : until.truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
