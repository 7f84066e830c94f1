package dev.ratectl.shell.compare.report;

import java.util.Locale;

/** Where a figure comes from. */
enum Basis {
  MEASURED("seen in this run, on real requests"),
  MODELLED("computed from the log, or from other figures"),
  QUOTED("the price that the node gave when asked");

  private final String meaning;

  Basis(String meaning) {
    this.meaning = meaning;
  }

  String meaning() {
    return meaning;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
