package dev.ratectl.rules.stats;

import dev.ratectl.rules.model.Cidr;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jetbrains.annotations.ApiStatus;

/**
 * The busiest callers in a range of time, whether they were allowed or not. A request with a user
 * counts both for the user and for its address, so that neither an attacker with many accounts nor
 * one with many addresses can hide.
 *
 * @param callers busiest first
 * @param from the start of the first minute or hour that is counted
 * @param to the end of the last minute or hour that is counted, or now if that is earlier
 * @param requests the exact number of requests by all callers, each counted once
 * @param denied how many of those were denied
 * @param maxUndercount the most that a caller's count is too low by, or 0 if the counts are exact.
 *     A caller that was not recorded sent at most this many requests. No count is too high
 * @param uncounted the further requests that were decided by enforcers that do not count callers,
 *     such as gateways of version 1.0.0
 * @hidden
 */
@ApiStatus.Internal
public record TopCallers(
    List<Entry> callers,
    Instant from,
    Instant to,
    long requests,
    long denied,
    long maxUndercount,
    long uncounted) {

  /**
   * A network is named if this part of all requests came from its addresses that are not listed.
   */
  private static final double LARGE_SHARE = 0.2;

  /** No more networks than this can each have a large share. */
  public static final int MAX_HIDDEN_NETWORKS = 5;

  /** Whether to list addresses and users, or /24 and /48 networks. */
  public enum Grouping {
    CALLER,
    NETWORK
  }

  /** What a caller's name is. */
  public enum Kind {
    /** An IPv4 address, or the IPv6 block that the rules treat as one caller. */
    IP,
    USER,
    NETWORK;

    /** Returns the name as it appears in JSON and in Redis keys. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One caller's traffic.
   *
   * @param caller a user's id may be any text
   * @param denied the requests that were refused for any reason, including a pause or a block
   */
  public record Entry(String caller, Kind kind, long requests, long denied) {}

  /** Returns the caller's part of all requests, from 0 to 1. */
  public double share(Entry entry) {
    return entry.requests() / (double) Math.max(requests, entry.requests());
  }

  /** Returns the same counts with only the busiest callers. */
  public TopCallers first(int limit) {
    List<Entry> kept = callers.stream().limit(limit).toList();
    return new TopCallers(kept, from, to, requests, denied, maxUndercount, uncounted);
  }

  /**
   * Returns a sentence for each network whose large share the listed addresses do not explain, as
   * when a flood is spread over a whole /24.
   *
   * @param networks the busiest networks in the same range
   */
  public List<String> describeHiddenNetworks(TopCallers networks) {
    List<String> sentences = new ArrayList<>();
    for (Entry network : networks.callers()) {
      Cidr block = Cidr.parse(network.caller());
      long listed =
          callers.stream()
              .filter(entry -> entry.kind() == Kind.IP && block.covers(Cidr.parse(entry.caller())))
              .mapToLong(Entry::requests)
              .sum();
      // The two lists were read one after the other, so only their shares can be compared.
      double listedShare = listed / (double) Math.max(1, requests);
      if (networks.share(network) - listedShare >= LARGE_SHARE) {
        sentences.add(
            String.format(
                Locale.ROOT,
                "The network %s sent %.1f%% of the requests, but its addresses in this list sent"
                    + " only %.1f%%. `top --by network` lists it.",
                network.caller(),
                100 * networks.share(network),
                100 * listedShare));
      }
    }
    return sentences;
  }

  /** Returns the sentences that a reader needs in order not to be misled by these counts. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (callers.stream().anyMatch(entry -> entry.kind() == Kind.USER)) {
      notes.add("A user's requests also count for the address that they came from.");
    }
    if (maxUndercount > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "There were too many callers to keep them all, so a count may be too low by up to"
                  + " %,d.",
              maxUndercount));
    }
    if (uncounted > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The list leaves out %,d %s decided by version 1.0.0, which does not count callers."
                  + " Upgrade those gateways or applications.",
              uncounted,
              uncounted == 1 ? "request" : "requests"));
    }
    return notes;
  }
}
