package dev.ratectl.shell.comparison.report;

import java.util.Locale;

/** Where a figure comes from. */
enum FigureBasis {
  MEASURED("observed in this run, on real requests"),
  MODELLED("computed from the log, or from other figures"),
  QUOTED("the price that the node reported");

  private final String meaning;

  FigureBasis(String meaning) {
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
