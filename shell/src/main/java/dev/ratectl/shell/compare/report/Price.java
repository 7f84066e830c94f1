package dev.ratectl.shell.compare.report;

import dev.ratectl.rules.text.Quoted;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one SOL costs, as the user gave it. Nothing looks it up. */
public record Price(BigDecimal amount, String currency) {
  private static final Pattern FORM =
      Pattern.compile("\\$?(\\d{1,9}(?:\\.\\d{1,9})?) ?([A-Za-z]{3})?");

  /** Reads {@code 150}, which is dollars, or {@code 139.50EUR}. */
  public static Price parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches() || new BigDecimal(form.group(1)).signum() == 0) {
      throw new IllegalArgumentException(
          Quoted.of(text)
              + " is not a price. Write a number above zero, with a point and no commas, such as"
              + " 150 (dollars) or 139.50EUR.");
    }
    String currency = form.group(2) == null ? "USD" : form.group(2).toUpperCase(Locale.ROOT);
    return new Price(new BigDecimal(form.group(1)), currency);
  }

  double valueOf(long lamports) {
    return amount.multiply(BigDecimal.valueOf(lamports, 9)).doubleValue();
  }

  String of(long lamports) {
    double value = valueOf(lamports);
    return written(
        value >= 0.1 && value < 10
            ? String.format(Locale.ROOT, "%.2f", value)
            : Numbers.rounded(value, 2));
  }

  @Override
  public String toString() {
    return written(amount.toPlainString());
  }

  private String written(String number) {
    return currency.equals("USD") ? "$" + number : number + " " + currency;
  }
}
