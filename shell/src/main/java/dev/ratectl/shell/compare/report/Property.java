package dev.ratectl.shell.compare.report;

import java.util.List;
import java.util.Locale;

/**
 * A way in which the planes differ by design. Each side fits a third of a terminal.
 *
 * @param question what the name means, for a reader who knows neither plane
 */
record Property(String name, String question, String web2, String solana) {

  static List<Property> all() {
    return List.of(
        new Property(
            "enforcement",
            "Who applies the limit?",
            "Your servers, on any request",
            "Validators, on transactions"),
        new Property(
            "verifiability",
            "Can a caller check that it is fair?",
            "Callers take your word",
            "Code and counts are public"),
        new Property(
            "state",
            "Where do the counts live?",
            "Private Redis keys that expire",
            "An account a wallet, for good"),
        new Property(
            "atomicity",
            "What succeeds or fails together?",
            "The count, in one Lua script",
            "The count and the guarded call"),
        new Property(
            "cost",
            "Who pays, and for what?",
            "You run Redis and MongoDB",
            "Callers pay fees and rent"),
        new Property(
            "latency",
            "What does a request wait for?",
            "One round trip to Redis",
            "A block, and the votes on it"),
        new Property(
            "auditability",
            "What record is left?",
            "Rule revisions, denial counts",
            "Changes and allowed requests"),
        new Property(
            "sybil resistance",
            "What stops one caller posing as many?",
            "A new address is a new caller",
            "Each new wallet costs its rent"));
  }

  String title() {
    return name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
  }
}
