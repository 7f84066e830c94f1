package dev.ratectl.shell.commands.web2.caller;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.parsing.ShellWords;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One active block. It has one of {@code ip}, {@code user} and {@code header}.
 *
 * @param until null if the block does not expire
 * @param list the block list that it is an entry of, or null for a single block
 */
record CallerBlockView(
    @Nullable String ip,
    @Nullable String user,
    @Nullable String header,
    @Nullable Instant until,
    String author,
    Instant time,
    @Nullable String reason,
    @Nullable String list) {
  private static final int MAX_NAMED = 5;

  static CallerBlockView of(Incident block) {
    return new CallerBlockView(
        block.subject() instanceof Subject.Network network ? network.block().toString() : null,
        block.subject() instanceof Subject.User user ? user.id() : null,
        block.subject() instanceof Subject.Header header ? header.id() : null,
        block.until(),
        block.author(),
        block.time(),
        block.reason(),
        block.list());
  }

  static void writeTable(TextOutput text, List<CallerBlockView> blocks) {
    text.table("CALLER", "SINCE", "UNTIL", "BY", "REASON");
    for (CallerBlockView block : blocks) {
      text.row(
          (block.ip != null ? "ip " : "") + block.label(),
          block.time.truncatedTo(ChronoUnit.SECONDS),
          formatExpiry(block.until),
          block.author,
          block.reason);
    }
  }

  /** Returns a label such as {@code 10.0.0.0/8 in the list drop.txt}. */
  String label() {
    return caller() + (list == null ? "" : " in the list " + list);
  }

  String caller() {
    if (header != null) {
      return "header " + ShellWords.join(List.of(header));
    }
    return ip != null ? ip : "user " + PrintedUserIds.format(requireNonNull(user));
  }

  /** Names the first few blocks, for a sentence. */
  static String summarise(List<CallerBlockView> blocks) {
    String first =
        blocks.stream().limit(MAX_NAMED).map(CallerBlockView::label).collect(joining(", "));
    return blocks.size() <= MAX_NAMED
        ? first
        : String.format(Locale.ROOT, "%s and %,d more", first, blocks.size() - MAX_NAMED);
  }

  static String formatExpiry(@Nullable Instant until) {
    return until == null ? "unblocked" : until.truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
