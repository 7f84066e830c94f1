package dev.ratectl.shell.comparison.report;

/** Forwards to {@link dev.ratectl.shell.report.ReportFormat}, which replaces it. */
public final class ReportFormat {
  private ReportFormat() {}

  public static String number(long number) {
    return dev.ratectl.shell.report.ReportFormat.number(number);
  }

  public static String count(long number, String noun) {
    return dev.ratectl.shell.report.ReportFormat.count(number, noun);
  }

  public static String bar(double fraction, int width) {
    return dev.ratectl.shell.report.ReportFormat.bar(fraction, width);
  }
}
