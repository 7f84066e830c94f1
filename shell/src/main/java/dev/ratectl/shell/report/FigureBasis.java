package dev.ratectl.shell.report;

import java.util.Locale;

/** Where a figure comes from. */
public enum FigureBasis {
  MEASURED("observed in this run, on real requests"),
  MODELLED("computed from the log, or from other figures"),
  QUOTED("the price that the node reported"),
  ASSUMED("based on prices that are built into ratectl, because no node was asked");

  private final String meaning;

  FigureBasis(String meaning) {
    this.meaning = meaning;
  }

  public String meaning() {
    return meaning;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
