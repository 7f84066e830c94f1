package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.EchoedSecrets;
import dev.ratectl.shell.framework.input.TextInput;
import dev.ratectl.shell.framework.output.HeaderSecrets;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code --header}, as curl has it: {@code 'Name: value'}, or {@code @FILE} for a file of such
 * lines. No message quotes a value or a malformed line, since either may be an API key.
 */
public final class HeaderOption {
  private static final int MAX_FILE_BYTES = 64 << 10;
  private static final String HASH_PREFIX = "sha256:";
  private static final int HASH_DIGITS = 32;

  /** What ratectl prints, or all that {@code sha256sum} does. */
  private static final Pattern HASH = Pattern.compile("(?i)sha256:(?:\\p{XDigit}{32}){1,2}");

  /** A key in base64 that lacks its name must not pass for a name and the value "=". */
  private static final Pattern SYNTAX =
      Pattern.compile(" *([\\w!#$%&'*+.^`|~-]{1,200}) *(?::|=(?!=*$))(.*)", Pattern.DOTALL);

  /** One header, whose value may be the printed hash of the real one. */
  public record Header(String name, String value) {
    public boolean isHash() {
      return value.regionMatches(true, 0, HASH_PREFIX, 0, HASH_PREFIX.length());
    }

    public Caller caller() {
      if (!isHash()) {
        return Caller.header(name, value);
      }
      String hash = value.substring(0, HASH_PREFIX.length() + HASH_DIGITS);
      return new Caller(Target.HEADER, (name + "=" + hash).toLowerCase(Locale.ROOT));
    }

    @Override
    public String toString() {
      return name + ": " + EchoedSecrets.MASK;
    }
  }

  /** The headers behind one use of the option. A file is read only when the command runs. */
  @FunctionalInterface
  public interface Source {
    List<Header> read(Invocation call);
  }

  private HeaderOption() {}

  public static Option<Source> withHelp(String help) {
    return Option.of("header", "HEADER", ValueType.of(HeaderOption::parse), help).letter('H');
  }

  /** Returns every header that was given. Call it once, because it may read standard input. */
  public static List<Header> read(Invocation call, Option<Source> option) {
    return call.all(option).stream().flatMap(source -> source.read(call).stream()).toList();
  }

  private static Source parse(String text) {
    if (text.startsWith("@")) {
      TextInput file = new TextInput(ValueType.FILE.parser().apply(text.substring(1)));
      return call -> readFile(call, file);
    }
    List<Header> header = List.of(parseLine(text));
    return call -> header;
  }

  private static List<Header> readFile(Invocation call, TextInput file) {
    List<Header> headers = new ArrayList<>();
    int number = 0;
    for (String line : file.read(call, MAX_FILE_BYTES).lines().toList()) {
      number++;
      if (line.isBlank()) {
        continue;
      }
      HeaderSecrets.registerRequestHeader(call.console().secrets(), line);
      try {
        headers.add(parseLine(line));
      } catch (IllegalArgumentException e) {
        throw CommandException.badInput(
            "--header: line " + number + " of " + file.name() + ": " + e.getMessage());
      }
    }
    if (headers.isEmpty()) {
      throw CommandException.badInput(
          "--header: " + file.name() + " is empty. It needs a line such as 'X-Api-Key: value'.");
    }
    return headers;
  }

  private static Header parseLine(String text) {
    Matcher parts = SYNTAX.matcher(text);
    boolean matches = parts.matches();
    String value = (matches ? parts.group(2) : text).strip();
    if (value.equals(EchoedSecrets.MASK)) {
      throw new IllegalArgumentException(
          "The history does not keep a header's value. Type it again.");
    }
    if (matches && parts.group(1).equalsIgnoreCase("sha256")) {
      throw new IllegalArgumentException(
          "Give the header's name before its hash, as in x-api-key=sha256:HASH.");
    }
    if (!matches) {
      throw new IllegalArgumentException(
          "Give the header's name and then its value, as in 'X-Api-Key: value'.");
    }
    if (value.isEmpty()) {
      throw new IllegalArgumentException(
          "The header has no value. Put its name and value in one pair of quotes, and check that"
              + " any variable in it is set.");
    }
    if (value.chars().anyMatch(c -> c != '\t' && Character.isISOControl(c))) {
      throw new IllegalArgumentException(
          "A header's value must be one line, with no control characters.");
    }
    Header header = new Header(parts.group(1), value);
    if (header.isHash() && !HASH.matcher(value).matches()) {
      throw new IllegalArgumentException(
          "A hash has 32 hexadecimal digits after sha256:. Copy the whole of it.");
    }
    return header;
  }
}
