package dev.ratectl.shell.commands.operations.top;

import static dev.ratectl.shell.commands.operations.top.BusyCaller.formatCount;

import dev.ratectl.rules.stats.RecordedUserIds;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.operations.top.BusyCaller.Kind;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The dialogue of {@code top --block}: a list to tick, a preview and a confirmation prompt.
 *
 * @param duration how long a Web2 block lasts, or null until it is lifted
 */
record BlockSelection(Invocation call, @Nullable Duration duration) {
  private static final String COLUMNS = "%9s %6s  %-7s  %s";
  private static final String HEADINGS = COLUMNS.formatted("REQUESTS", "SHARE", "KIND", "CALLER");

  CommandResult run(TopResult top) {
    if (top.web2() == null && top.chain() == null) {
      throw top.problem().orElseThrow();
    }
    top.problem().map(CommandException::message).ifPresent(call.console()::warn);
    List<BusyCaller> candidates = candidates(top);
    List<BusyCaller> ticked =
        call.console()
            .select(
                "Which callers do you want to block?", HEADINGS, candidates, BlockSelection::row);
    if (ticked.isEmpty()) {
      return BlockResult.nothing(
          call.isDryRun(),
          candidates.isEmpty()
              ? "There is no caller to block."
              : "No caller was ticked, so nothing was changed.");
    }
    List<BusyCaller> web2 = ticked.stream().filter(row -> row.kind() != Kind.WALLET).toList();
    List<BusyCaller> wallets = ticked.stream().filter(row -> row.kind() == Kind.WALLET).toList();
    boolean isProtected = !web2.isEmpty() && Web2Connection.of(call).announceTarget().isProtected();
    call.console().preview(text -> preview(text, ticked, !wallets.isEmpty()));
    Web2Connection.of(call)
        .longRunningPlane()
        .blockWarnings(web2.stream().map(BusyCaller::subject).toList())
        .forEach(call.console()::warn);
    call.confirm(
        (isProtected ? "This profile is protected. " : "")
            + "Block "
            + formatCount(ticked.size(), "caller")
            + "?");
    return BlockResult.apply(call, web2, duration, wallets);
  }

  /** Says what the list covers, and returns the callers in it that can still be blocked. */
  private List<BusyCaller> candidates(TopResult top) {
    List<BusyCaller> callers = new ArrayList<>();
    if (top.web2() != null) {
      introduce(top.web2().headline(), top.web2().notes());
      callers.addAll(top.web2().callers());
    }
    if (top.chain() != null) {
      introduce(top.chain().headline(), top.chain().notes());
      callers.addAll(top.chain().callers());
    }
    long blocked = callers.stream().filter(BusyCaller::blocked).count();
    if (callers.removeIf(BusyCaller::blocked)) {
      call.console().note("Left out, because they are already blocked: " + blocked + ".");
    }
    if (callers.removeIf(row -> row.caller().length() > RecordedUserIds.MAX_WHOLE_LENGTH)) {
      call.console()
          .warn("A user whose id is too long to block is left out. Block its address instead.");
    }
    return callers;
  }

  private void introduce(String headline, List<String> notes) {
    call.console()
        .preview(
            text -> {
              text.paragraph(Style.STRONG.of(headline));
              notes.forEach(note -> text.paragraph(Style.FAINT.of(note)));
            });
  }

  /** The caller comes late, so that a long id cannot push the numbers off the screen. */
  private static String row(BusyCaller row) {
    return COLUMNS.formatted(
        row.requestsText(),
        row.shareText(),
        row.kind(),
        row.printed() + (row.state().isEmpty() ? "" : "  (" + row.state() + ")"));
  }

  private void preview(TextOutput text, List<BusyCaller> ticked, boolean hasWallets) {
    text.blank().table("CALLER", "KIND", "SHARE", "BLOCKED FOR");
    for (BusyCaller row : ticked) {
      text.row(
          row.printed(),
          row.kind(),
          row.shareText(),
          duration != null && row.kind() != Kind.WALLET ? Durations.format(duration) : "no end");
    }
    if (hasWallets && duration != null) {
      text.paragraph("--for does not apply on chain. Lift those blocks with `client unblock`.");
    }
    if (hasWallets && call.reason().isPresent()) {
      text.paragraph("On chain, the reason is public.");
    }
  }
}
