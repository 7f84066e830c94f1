package dev.ratectl.shell.comparison.report;

import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.report.ReportFormat;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The price of one SOL, as the user gave it. It is never looked up. */
public record SolPrice(BigDecimal amount, String currency) {
  private static final Pattern PATTERN =
      Pattern.compile("\\$?(\\d{1,9}(?:\\.\\d{1,9})?) ?([A-Za-z]{3})?");

  /** Parses {@code 150}, which means dollars, or {@code 139.50EUR}. */
  public static SolPrice parse(String text) {
    Matcher matcher = PATTERN.matcher(text.strip());
    if (!matcher.matches() || new BigDecimal(matcher.group(1)).signum() == 0) {
      throw new IllegalArgumentException(
          QuotedText.of(text)
              + " is not a price. Write a number above zero, with a decimal point if needed and no commas, such as"
              + " 150 (dollars) or 139.50EUR.");
    }
    String currency = matcher.group(2) == null ? "USD" : matcher.group(2).toUpperCase(Locale.ROOT);
    return new SolPrice(new BigDecimal(matcher.group(1)), currency);
  }

  double valueOf(long lamports) {
    return amount.multiply(BigDecimal.valueOf(lamports, 9)).doubleValue();
  }

  String format(long lamports) {
    double value = valueOf(lamports);
    return withCurrency(
        value >= 0.1 && value < 10
            ? String.format(Locale.ROOT, "%.2f", value)
            : ReportFormat.rounded(value, 2));
  }

  @Override
  public String toString() {
    return withCurrency(amount.toPlainString());
  }

  private String withCurrency(String number) {
    return currency.equals("USD") ? "$" + number : number + " " + currency;
  }
}
