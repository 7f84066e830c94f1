package dev.ratectl.shell.commands.operations.audit;

import static dev.ratectl.rules.timeline.TimelineEvent.EVERYONE;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.history.AdminHistoryEntry;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.rules.timeline.TimelineEvent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the chain's admin actions into events. */
final class ChainEvents {

  private static final String WALLET = "wallet";

  private record Meaning(
      String action, String subject, @Nullable String kind, @Nullable String detail) {
    static Meaning forEveryone(String action, @Nullable String detail) {
      return new Meaning(action, EVERYONE, null, detail);
    }

    static Meaning forWallet(String action, @Nullable Address wallet, @Nullable String detail) {
      return wallet == null
          ? new Meaning(action, "nobody", null, detail)
          : new Meaning(action, wallet.toString(), WALLET, detail);
    }
  }

  private ChainEvents() {}

  /**
   * Returns the events oldest first. An action that the node has no time for gets that of the next
   * one, and says so.
   *
   * @param entries newest first
   */
  static List<TimelineEvent> of(List<AdminHistoryEntry> entries, Instant now) {
    List<TimelineEvent> events = new ArrayList<>();
    Instant time = now;
    for (AdminHistoryEntry entry : entries) {
      time = Objects.requireNonNullElse(entry.time(), time);
      Meaning meaning = meaningOf(entry.action(), entry.signer());
      events.add(
          new TimelineEvent(
              time,
              TimelineEvent.CHAIN,
              meaning.action(),
              meaning.subject(),
              entry.signer().toString(),
              entry.reason(),
              meaning.kind(),
              detail(meaning, entry),
              null,
              entry.changed(),
              entry.signature().toString()));
    }
    Collections.reverse(events);
    return events;
  }

  private static Meaning meaningOf(@Nullable Action action, Address signer) {
    if (action == null) {
      return Meaning.forEveryone(
          TimelineEvent.TOGGLE, "paused or resumed, and the record does not say which");
    } else if (action instanceof Action.SetPaused set) {
      return Meaning.forEveryone(set.paused() ? TimelineEvent.PAUSE : TimelineEvent.RESUME, null);
    } else if (action instanceof Action.SetBlocked set) {
      return Meaning.forWallet(
          set.blocked() ? TimelineEvent.BLOCK : TimelineEvent.UNBLOCK, set.wallet(), null);
    } else if (action instanceof Action.SetLimits set) {
      return Meaning.forEveryone(TimelineEvent.LIMITS, set.change().toString());
    } else if (action instanceof Action.Initialize init) {
      return Meaning.forEveryone("init", init.limits().inEffect());
    } else if (action instanceof Action.Reset reset) {
      return Meaning.forWallet(
          TimelineEvent.RESET, reset.wallet(), "restored its quota and lifted any block");
    } else if (action instanceof Action.SetGuardian set) {
      return Meaning.forWallet(
          "guardian", set.guardian(), set.guardian() == null ? "cleared the role" : null);
    } else if (action instanceof Action.ProposeAdmin propose) {
      Address successor = propose.successor();
      return Meaning.forWallet(
          "propose",
          successor,
          successor == null ? "cancelled the change of admin" : "as the next admin");
    } else if (action instanceof Action.AcceptAdmin) {
      return Meaning.forWallet("admin", signer, "accepted the admin role");
    } else if (action instanceof Action.ReclaimAdmin) {
      return Meaning.forWallet(
          "admin", signer, "reclaimed the admin role, and cleared the guardian and any proposal");
    }
    throw new IllegalArgumentException("No event describes " + action);
  }

  private static @Nullable String detail(Meaning meaning, AdminHistoryEntry entry) {
    List<String> parts = new ArrayList<>();
    if (meaning.detail() != null) {
      parts.add(meaning.detail());
    }
    if (Objects.equals(entry.changed(), false)) {
      parts.add("no change needed");
    }
    if (entry.via() != null) {
      parts.add("through the program " + entry.via());
    }
    if (entry.time() == null) {
      parts.add("at this time or earlier, as the node has no time for slot " + entry.slot());
    }
    return parts.isEmpty() ? null : String.join("; ", parts);
  }
}
