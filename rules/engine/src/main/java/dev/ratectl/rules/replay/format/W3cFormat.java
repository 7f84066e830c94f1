package dev.ratectl.rules.replay.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The W3C extended format of IIS and CloudFront. The latest {@code #Fields} names the columns. */
final class W3cFormat implements LogFormat {
  private static final Pattern DIRECTIVE =
      Pattern.compile("#(Fields|Date|Version|Software|Start-Date|End-Date|Remark):\\s*(.*)");

  private final LogTimeParser times = new LogTimeParser();
  private final Set<String> headers;
  private final Map<String, Integer> columns = new HashMap<>();
  private int columnCount;
  private boolean cloudFront;
  private String defaultDate = "";

  W3cFormat(Set<String> headers) {
    this.headers = headers;
  }

  /** Returns false if the line is not a directive. */
  boolean acceptDirective(String line) {
    Matcher directive = line.startsWith("#") ? DIRECTIVE.matcher(line) : null;
    if (directive == null || !directive.matches()) {
      return false;
    }
    String value = directive.group(2);
    if (directive.group(1).equals("Date")) {
      defaultDate = LogText.word(value, 0);
    } else if (directive.group(1).equals("Fields")) {
      String[] names = value.toLowerCase(Locale.ROOT).split("\\s+", -1);
      columns.clear();
      for (columnCount = 0; columnCount < names.length; columnCount++) {
        columns.put(names[columnCount], columnCount);
      }
      cloudFront = value.contains("x-edge-") || value.contains("x-host-header");
    }
    return true;
  }

  @Override
  public @Nullable LineFields read(String line) {
    if (columnCount == 0) {
      boolean startsWithDate = line.startsWith("-", 4) && line.startsWith(":", 13);
      return startsWithDate && !line.startsWith("T", 10)
          ? new LineFields("W3C").lacking("a #Fields line before it, if it is in the W3C format")
          : null;
    }
    LineFields fields = new LineFields(cloudFront ? "CloudFront" : "W3C extended");
    char separator = line.indexOf('\t') < 0 ? ' ' : '\t';
    // IIS never quotes, so a quote is taken for a client's text as long as the columns add up.
    List<String> row = split(line, separator, false);
    row = row.size() == columnCount ? row : split(line, separator, true);
    if (row.size() != columnCount) {
      return fields.lacking("the " + columnCount + " columns that #Fields names");
    }
    String date = columns.containsKey("date") ? value(row, "date") : defaultDate;
    String target = value(row, "cs-uri-stem", "cs-uri");
    String forwarded = value(row, "x-forwarded-for", "cs(x-forwarded-for)");
    for (String name : headers) {
      fields.header(name, value(row, "cs(" + name + ")"));
    }
    // CloudFront escapes the percent sign of an escape. Its cs(Host) is the distribution's name.
    return fields
        .address(LogText.address(value(row, "c-ip")))
        .time(times.parse(date + "T" + value(row, "time")))
        .user(value(row, "cs-username"))
        .host(value(row, "x-host-header", "cs-host", "cs(host)"))
        .forwardedFor(forwarded.replace('+', ' ').replace("%20", " ").replace("\\x20", " "))
        .request(value(row, "cs-method"), cloudFront ? target.replace("%25", "%") : target);
  }

  /** Returns the first of these columns that has a value. */
  private String value(List<String> row, String... names) {
    for (String name : names) {
      Integer column = columns.get(name);
      if (column != null && !row.get(column).equals("-")) {
        return row.get(column);
      }
    }
    return "";
  }

  private List<String> split(String line, char separator, boolean quotes) {
    List<String> row = new ArrayList<>(columnCount);
    int start = 0;
    while (start <= line.length() && row.size() <= columnCount) {
      int quoteEnd = quotes && line.startsWith("\"", start) ? closingQuote(line, start + 1) : -1;
      int next = line.indexOf(separator, Math.max(start, quoteEnd));
      int end = next < 0 ? line.length() : next;
      row.add(
          quoteEnd < 0
              ? line.substring(start, end)
              : line.substring(start + 1, quoteEnd).replace("\"\"", "\""));
      start = end + 1;
    }
    return row;
  }

  /** A quote inside a quoted string is doubled. */
  private static int closingQuote(String line, int from) {
    int quote = line.indexOf('"', from);
    while (line.startsWith("\"\"", quote)) {
      quote = line.indexOf('"', quote + 2);
    }
    return quote;
  }
}
