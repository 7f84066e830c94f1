package dev.ratectl.shell.comparison.report;

import java.util.List;
import java.util.Locale;

/**
 * A way in which the planes differ by design. Each plane's text must fit in a third of a terminal's
 * width.
 *
 * @param question explains the name, for a reader who knows neither plane
 */
record PlaneProperty(String name, String question, String web2, String solana) {
  /** A JSON value since 1.0.0, so it stays. {@link #solanaForPeople} has clearer words. */
  private static final String RELEASED_STATE_TEXT = "An account a wallet, for good";

  static final List<PlaneProperty> ALL =
      List.of(
          new PlaneProperty(
              "enforcement",
              "Who applies the limit?",
              "Your servers, on any request",
              "Validators, on transactions"),
          new PlaneProperty(
              "verifiability",
              "Can a caller check that it is fair?",
              "Callers take your word",
              "Code and counts are public"),
          new PlaneProperty(
              "state",
              "Where do the counts live?",
              "Private Redis keys that expire",
              RELEASED_STATE_TEXT),
          new PlaneProperty(
              "atomicity",
              "What succeeds or fails together?",
              "The count, in one Lua script",
              "The count and the guarded call"),
          new PlaneProperty(
              "cost",
              "Who pays, and for what?",
              "You run Redis and MongoDB",
              "Callers pay fees and rent"),
          new PlaneProperty(
              "latency",
              "What does a request wait for?",
              "One round trip to Redis",
              "A block, and the votes on it"),
          new PlaneProperty(
              "auditability",
              "What record is left?",
              "Rule revisions, denial counts",
              "Changes and allowed requests"),
          new PlaneProperty(
              "sybil resistance",
              "What stops one caller posing as many?",
              "A new address is a new caller",
              "Each new wallet costs its rent"));

  String solanaForPeople() {
    return solana.equals(RELEASED_STATE_TEXT) ? "A permanent account per wallet" : solana;
  }

  String title() {
    return name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
  }
}
