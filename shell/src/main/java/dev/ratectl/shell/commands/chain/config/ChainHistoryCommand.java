package dev.ratectl.shell.commands.chain.config;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.history.AdminHistory;
import dev.ratectl.chain.history.AdminHistoryEntry;
import dev.ratectl.chain.history.AdminHistoryPage;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code chain history}. */
final class ChainHistoryCommand implements Command {
  private static final String SCOPE_NOTE =
      "Changes that do not name the admin-log account are not listed, such as those from clients"
          + " of the 1.0.0 IDL. Nor are those that the node no longer stores.";
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", ValueType.number(1, 10_000), "How many transactions to list")
          .orElse("20");
  private static final Option<Signature> BEFORE =
      Option.of(
          "before",
          "SIGNATURE",
          ValueType.of(Signature::parse),
          "List only transactions older than this one");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain history", "List past admin actions, with signer and reason")
        .detail(
            "Reads the history from the chain, newest first, including actions that a"
                + " multisig executed. Failed transactions are left out. "
                + SCOPE_NOTE)
        .with(LIMIT, BEFORE)
        .example("chain history --limit 50");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    RateLimiter limiter = chain.limiter();
    call.console().progress("Reading the chain");
    AdminHistoryPage page =
        new AdminHistory(chain.rpc(), limiter.deployment())
            .read(call.get(LIMIT).intValue(), call.find(BEFORE).orElse(null));
    if (page.entries().isEmpty() && page.failure() == null) {
      // This fails if the program does not exist, so a wrong program id is not mistaken for an
      // empty history.
      limiter.findConfig();
    }
    if (!page.seesInnerCalls()) {
      call.console()
          .warn(
              "This node does not store inner instructions, so actions that a multisig"
                  + " executed are missing. Try another node with --url.");
    }
    return new HistoryResult(
        page.entries().stream().map(HistoryRow::of).toList(),
        Objects.toString(page.next(), null),
        SCOPE_NOTE,
        page.failure());
  }

  record HistoryRow(
      String signature,
      long slot,
      @Nullable Instant time,
      String action,
      String signer,
      @Nullable String via,
      @Nullable Boolean changed,
      @Nullable String reason) {
    static HistoryRow of(AdminHistoryEntry entry) {
      return new HistoryRow(
          entry.signature().toString(),
          entry.slot(),
          entry.time(),
          entry.describeAction(),
          entry.signer().toString(),
          Objects.toString(entry.via(), null),
          entry.changed(),
          entry.reason());
    }

    /**
     * Whether both rows have the same transaction, signer and reason, so that only their actions
     * differ.
     */
    boolean hasSameOriginAs(HistoryRow other) {
      return signature.equals(other.signature)
          && signer.equals(other.signer)
          && Objects.equals(via, other.via)
          && Objects.equals(reason, other.reason);
    }

    void describeOrigin(TextOutput text) {
      text.field("Time", time == null ? "slot " + slot : time).field("Signer", signer);
      if (via != null) {
        text.field("Through", via);
      }
      if (reason != null) {
        text.field("Reason", reason);
      }
      text.signature(signature).blank();
    }
  }

  record HistoryResult(
      List<HistoryRow> entries,
      @Nullable String next,
      String note,
      @JsonIgnore @Nullable ChainException failure)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      if (entries.isEmpty()) {
        text.paragraph("No admin action was found.");
      }
      for (int index = 0; index < entries.size(); index++) {
        HistoryRow row = entries.get(index);
        text.field(
            "Action",
            Style.STRONG.of(row.action()),
            Objects.equals(row.changed(), false) ? " (no change needed)" : "");
        if (index + 1 == entries.size() || !row.hasSameOriginAs(entries.get(index + 1))) {
          row.describeOrigin(text);
        }
      }
      if (next != null) {
        text.paragraph("For older entries, add --before ", next);
      }
      text.paragraph(Style.FAINT.of(note));
    }

    @Override
    public Optional<CommandException> problem() {
      return Optional.ofNullable(failure)
          .map(
              cause ->
                  CommandException.of(cause)
                      .followedBy(
                          "The list is incomplete. Continue with --before "
                              + next
                              + ", or raise --timeout."));
    }
  }
}
