package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code caller blocked}. */
final class CallerBlockedCommand implements Command {
  private static final Option<String> LIST =
      Option.of("list", "NAME", ValueType.TEXT, "Show the entries of this block list");

  /** One block list. Its {@code until} is null if it does not expire. */
  record ListView(
      String name,
      int entries,
      @Nullable Instant until,
      String author,
      Instant time,
      @Nullable String reason) {
    static ListView of(BlockList list) {
      return new ListView(
          list.name(), list.entries(), list.until(), list.author(), list.time(), list.reason());
    }
  }

  record Blocks(List<CallerBlockView> blocks, List<ListView> lists)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      if (!blocks.isEmpty()) {
        CallerBlockView.writeTable(text, blocks);
      }
      if (!lists.isEmpty()) {
        (blocks.isEmpty() ? text : text.blank())
            .table("LIST", "ENTRIES", "SINCE", "UNTIL", "BY", "REASON");
      } else if (blocks.isEmpty()) {
        text.line("No caller is blocked.");
      }
      for (ListView list : lists) {
        text.row(
            list.name(),
            String.format(Locale.ROOT, "%,d", list.entries()),
            list.time().truncatedTo(ChronoUnit.SECONDS),
            CallerBlockView.formatExpiry(list.until()),
            list.author(),
            list.reason());
      }
    }
  }

  /** The entries of one list. As text, addresses come one per line, as in a feed. */
  record ListEntries(List<CallerBlockView> blocks, List<ListView> lists)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      blocks.forEach(block -> text.line(block.caller()));
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "caller blocked", "List the active blocks, with their authors and reasons")
        .detail("A block list takes one row. To see what blocks one caller, use `caller show`.")
        .with(LIST)
        .example("caller blocked")
        .example("caller blocked --list drop.txt");
  }

  @Override
  public CommandResult run(Invocation call) {
    ActiveBlocks active = Web2Connection.of(call).plane().activeBlocks();
    try {
      return call.has(LIST)
          ? entriesOf(active, call.get(LIST))
          : new Blocks(
              active.singleBlocks().stream().map(CallerBlockView::of).toList(),
              active.lists().stream().map(ListView::of).toList());
    } finally {
      active.warnings().forEach(call.console()::warn);
    }
  }

  private static ListEntries entriesOf(ActiveBlocks active, String name) {
    BlockList list =
        BlockListNames.find(active.lists(), name)
            .orElseThrow(
                () ->
                    CommandException.badInput(
                        "There is no block list %s. %s"
                            .formatted(
                                QuotedText.of(name), BlockListNames.describe(active.lists()))));
    return new ListEntries(
        active.entriesOf(list).stream().map(CallerBlockView::of).toList(),
        List.of(ListView.of(list)));
  }
}
