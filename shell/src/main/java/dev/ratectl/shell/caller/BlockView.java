package dev.ratectl.shell.caller;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.shell.terminal.Text;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One active block. It has either an {@code ip} or a {@code user}.
 *
 * @param until null if the block does not expire
 */
record BlockView(
    @Nullable String ip,
    @Nullable String user,
    @Nullable Instant until,
    String author,
    Instant time,
    @Nullable String reason) {
  static BlockView of(Incident block) {
    return new BlockView(
        block.subject() instanceof Subject.Network network ? network.block().toString() : null,
        block.subject() instanceof Subject.User user ? user.id() : null,
        block.until(),
        block.author(),
        block.time(),
        block.reason());
  }

  static void table(Text text, List<BlockView> blocks) {
    text.table("CALLER", "SINCE", "UNTIL", "BY", "REASON");
    for (BlockView block : blocks) {
      text.row(
          block.ip != null ? "ip " + block.ip : "user " + block.user,
          block.time.truncatedTo(ChronoUnit.SECONDS),
          end(block.until),
          block.author,
          block.reason);
    }
  }

  static String end(@Nullable Instant until) {
    return until == null ? "unblocked" : until.truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
