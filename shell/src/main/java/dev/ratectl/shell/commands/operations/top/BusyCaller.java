package dev.ratectl.shell.commands.operations.top;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One row of {@code top}.
 *
 * @param denied null on chain, where a denial usually leaves no trace
 * @param blocked whether all of it is blocked now, whatever it was when it sent its requests
 * @param share its part of its plane's requests, from 0 to 1
 * @param addressList its place on the rules' allow or deny list, in words, or empty
 */
record BusyCaller(
    String caller,
    Kind kind,
    long requests,
    @Nullable Long denied,
    boolean blocked,
    @JsonIgnore double share,
    @JsonIgnore String addressList) {

  enum Kind {
    IP,
    NETWORK,
    USER,
    WALLET;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Returns the caller as one word that can be pasted into another command. */
  String printed() {
    return kind == Kind.USER ? PrintedUserIds.format(caller) : caller;
  }

  /** Returns what a block on the Web2 plane would apply to. It is not for a wallet. */
  Subject subject() {
    return kind == Kind.USER ? Subject.user(caller) : new Subject.Network(Cidr.parse(caller));
  }

  String requestsText() {
    return formatCount(requests);
  }

  String shareText() {
    return share < 0.001 ? "<0.1%" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  String state() {
    return blocked ? "blocked" : addressList;
  }

  static String describeCut(int limit) {
    return "The list is cut off at --limit " + limit + ". There are more callers.";
  }

  static String formatCount(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Returns a count with its noun, such as "1 request" or "1,200 requests". */
  static String formatCount(long count, String noun) {
    return formatCount(count) + " " + noun + (count == 1 ? "" : "s");
  }
}
