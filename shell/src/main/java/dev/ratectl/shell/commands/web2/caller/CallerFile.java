package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.BlockLists;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.input.ListFile;
import dev.ratectl.shell.framework.input.ListFormat;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the callers in a threat feed, a table, a list of user ids or JSON. */
final class CallerFile {
  static final String HEADER_HINT =
      "In a file, write each header on its own line, as the hash that `violations` prints.";

  private static final String IPV4 = "\\d{1,3}(?:\\.\\d{1,3}){3}";

  /** It needs {@code ::} or many colons, so that a time of day is not taken for an address. */
  private static final String IPV6 =
      "(?:(?:\\p{XDigit}{1,4}:){0,7}\\p{XDigit}{0,4}::|(?:\\p{XDigit}{1,4}:){6})[\\p{XDigit}:.]*+";

  private static final Pattern COMMENT = Pattern.compile("[#;]");

  /** The two ends of a range, as text or in two columns. */
  private static final Pattern RANGE =
      Pattern.compile("(?m)^" + IPV4 + "(?: *- *|[\t,;])" + IPV4 + "(?:[\t,;]|$)");

  private static final ListFormat<Subject> ADDRESSES =
      new ListFormat<>(
          "IP address",
          "entries",
          Pattern.compile(IPV4 + "|" + IPV6),
          Pattern.compile("(?:" + IPV4 + "|" + IPV6 + ")(?:/\\d++)?"),
          Pattern.compile(
              "(?i)((ip(v[46])?|addr(ess)?|cidr|net(work|block)?|subnet|prefix|range|host|caller|client|remote|source|src|dst)(e?s)?[ _-]?){1,3}:?"),
          "ip",
          cell -> CallerBlockOptions.address(withoutComment(cell)),
          BlockLists.MAX_ENTRIES,
          true);

  private static final Pattern JSON_START = Pattern.compile("\\s*+(\\{|\\[\\s*+[\"{\\]])");
  private static final Pattern USER_HEADER = Pattern.compile("(?i)\"?user([ _-]?(id|name))?s?\"?");

  /** As {@code violations} and {@code caller blocked --list} print it. */
  private static final Pattern HEADER_HASH =
      Pattern.compile("(?:header )?'?([^\\s'=]++=sha256:\\w*+)'?");

  private CallerFile() {}

  static Set<Subject> read(Invocation call, Path file) {
    return ListFile.open(call, file, CallerFile::read);
  }

  /** Returns at least one caller, because an empty file is most likely a download that failed. */
  static Set<Subject> read(String name, InputStream in, Consumer<String> note) {
    try {
      byte[] bytes = in.readNBytes(ListFile.MAX_CHARS + 1);
      if (bytes.length > ListFile.MAX_CHARS) {
        throw CommandException.badInput(
            name + " is larger than the limit of 16 MB. Is it the right file?");
      }
      Set<Subject> callers = parse(name, bytes, note);
      if (callers.isEmpty()) {
        throw CommandException.badInput(
            name + " contains no IP address or user id. Nothing was sent.");
      }
      return callers;
    } catch (IOException e) {
      throw TextFile.unreadable(name, e);
    }
  }

  private static Set<Subject> parse(String name, byte[] bytes, Consumer<String> note)
      throws IOException {
    StringWriter decoded = new StringWriter();
    TextFile.reader(new ByteArrayInputStream(bytes)).transferTo(decoded);
    String text = decoded.toString().replace("\uFEFF", "");
    boolean isJson = JSON_START.matcher(text).lookingAt();
    if (!isJson && !hasUserHeader(text)) {
      if (text.contains("=sha256:")
          && text.lines()
              .map(CallerFile::withoutComment)
              .anyMatch(HEADER_HASH.asMatchPredicate())) {
        return readWithHeaders(name, text);
      }
      Set<Subject> feed = readFeed(text);
      return feed.isEmpty() ? readTable(name, text, note) : feed;
    }
    // An unknown code page spoils only the comments of a feed, but it would change a user id.
    String exact = TextFile.read(new ByteArrayInputStream(bytes), name, ListFile.MAX_CHARS);
    return isJson ? CallerJsonReader.read(name, exact, note) : readUsers(name, exact);
  }

  /**
   * Reads one address or CIDR block a line, where a comment may hold anything. Returns nothing if
   * any line is different, because that needs the rules and the error messages of a table.
   */
  private static Set<Subject> readFeed(String text) {
    if (RANGE.matcher(text).find()) {
      return Set.of();
    }
    try {
      return text.lines()
          .map(CallerFile::withoutComment)
          .filter(entry -> !entry.isEmpty())
          .map(Subject::address)
          .collect(Collectors.toCollection(LinkedHashSet::new));
    } catch (RulesException notAnAddress) {
      return Set.of();
    }
  }

  /** Reads one hash or address a line. Any other line may be a key, so it is not quoted. */
  private static Set<Subject> readWithHeaders(String name, String text) {
    Set<Subject> callers = new LinkedHashSet<>();
    int number = 0;
    for (String entry : text.lines().map(CallerFile::withoutComment).toList()) {
      number++;
      Matcher hash = HEADER_HASH.matcher(entry);
      try {
        if (!entry.isEmpty()) {
          callers.add(hash.matches() ? new Subject.Header(hash.group(1)) : Subject.address(entry));
        }
      } catch (RulesException e) {
        throw CommandException.badInput(
            "%s:%d: this is neither a header's whole hash nor an address. %s Nothing was sent."
                .formatted(name, number, HEADER_HINT));
      }
    }
    return callers;
  }

  private static String withoutComment(String line) {
    return COMMENT.split(line, 2)[0].strip();
  }

  private static Set<Subject> readTable(String name, String text, Consumer<String> note)
      throws IOException {
    try {
      return ListFile.read(name, new StringReader(text), ADDRESSES, note);
    } catch (CommandException e) {
      if (RANGE.matcher(text).find()) {
        throw e.followedBy(
            "Write a range as CIDR blocks, such as 192.0.2.0/24, because its first address alone blocks only that address.");
      }
      if (ADDRESSES.addressLike().matcher(text).find()) {
        throw e;
      }
      throw e.followedBy(
          CallerBlockOptions.WALLET.matcher(text).find()
              ? "For Solana wallets, use `client block --file` or `client unblock --file`."
              : "A list of user ids needs one column, with the heading `user` on its first line. "
                  + HEADER_HINT);
    }
  }

  private static boolean hasUserHeader(String text) {
    return contentLines(text).limit(1).anyMatch(USER_HEADER.asMatchPredicate());
  }

  /** A user id may be any text, so a whole line is one id. */
  private static Set<Subject> readUsers(String name, String text) {
    Set<Subject> users = new LinkedHashSet<>();
    try {
      contentLines(text).skip(1).forEach(line -> users.add(Subject.user(unquote(line))));
    } catch (RulesException e) {
      throw CommandException.of(e).at(name).followedBy("Nothing was sent.");
    }
    return users;
  }

  private static String unquote(String line) {
    boolean quoted = line.matches("\"([^\"]++|\"\")++\"");
    if (line.codePoints().anyMatch(Character::isISOControl)
        || (!quoted && line.matches("\".*|.*,.*"))) {
      throw RulesException.badInput(
          QuotedText.of(line)
              + " is not one user id. Put each id on a line of its own, in double quotes if it has a comma.");
    }
    return quoted ? line.substring(1, line.length() - 1).replace("\"\"", "\"") : line;
  }

  private static Stream<String> contentLines(String text) {
    return text.lines().map(String::strip).filter(line -> !line.isEmpty() && !line.startsWith("#"));
  }
}
