package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.commands.web2.support.HeaderOption;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The options and the confirmation that {@code caller block} and {@code caller unblock} share. */
final class CallerBlockOptions {
  /** Base58 for 32 bytes. */
  static final Pattern WALLET = Pattern.compile("\\b[1-9A-HJ-NP-Za-km-z]{43,44}\\b");

  /** A name and a value, but not the start of an IPv6 address or a URL, nor a host and its port. */
  private static final Pattern HEADER_LIKE =
      Pattern.compile("(?!\\p{XDigit}{1,4}:)[A-Za-z][\\w-]*+(?:=|:(?!//|\\d{1,5}$))");

  /** One long word, which no address is, and which may be a secret. */
  private static final Pattern KEY_LIKE = Pattern.compile("[\\w-]{16,}");

  static final Option<Path> FILE =
      Option.of(
          "file",
          "FILE",
          ValueType.FILE,
          "One address, CIDR block or header hash per line, CSV or JSON; - for standard input");
  private static final Option<Subject> ADDRESS =
      Option.argument("ADDRESS", ValueType.of(CallerBlockOptions::parseAddress), "The same as --ip")
          .optional();
  private static final Option<Subject> IP =
      Option.of(
          "ip",
          "ADDRESS_OR_CIDR",
          ValueType.of(CallerBlockOptions::parseAddress),
          "An IP address or a CIDR block");
  private static final Option<String> USER =
      Option.of(
          "user", "ID", ValueType.of(CallerBlockOptions::parseUser), "A user, from any address");
  static final Option<HeaderOption.Source> HEADER =
      HeaderOption.withHelp("A header as 'Name: value', as its printed hash, or in @FILE or @-");
  private static final Option<Subject> CLAIM =
      Option.of(
          "claim",
          "NAME=VALUE",
          ValueType.of(CallerBlockOptions::refuseClaim),
          "Refused, because a claim cannot be blocked");
  static final List<Option<?>> ALL = List.of(ADDRESS, IP, USER, HEADER, CLAIM, FILE);

  private CallerBlockOptions() {}

  static void requireOne(Invocation call, List<Option<?>> alternatives, String message) {
    if (Stream.concat(ALL.stream(), alternatives.stream()).filter(call::has).count() != 1) {
      throw CommandException.badInput(message);
    }
  }

  static Subject subject(Invocation call, String verb) {
    if (!call.has(USER)) {
      return call.get(call.has(IP) ? IP : ADDRESS);
    }
    String id = PrintedUserIds.resolve(call, call.get(USER));
    if (WALLET.matcher(id).matches()) {
      call.console()
          .note(
              "This user id looks like a Solana wallet, and this command affects only the Web2 plane. To %1$s the wallet on chain, run `client %1$s %2$s`."
                  .formatted(verb, id));
    }
    if (Subject.Header.isValidId(id)) {
      call.console()
          .warn("This user id looks like a header's hash. If it is one, give it to --header.");
    }
    return Subject.user(id);
  }

  static Subject.Header header(Invocation call) {
    List<HeaderOption.Header> headers = HeaderOption.read(call, HEADER);
    if (headers.size() > 1) {
      throw CommandException.badInput(
          "--header takes one header here, and the file has "
              + headers.size()
              + ". Nothing changed. For several, give their hashes to --file.");
    }
    return new Subject.Header(headers.get(0).caller().id());
  }

  /** Prints the warnings. They bring a prompt only at a terminal, so that scripts keep working. */
  static void confirm(Invocation call, String question, List<String> warnings) {
    warnings.forEach(call.console()::warn);
    Web2Connection web2 = Web2Connection.of(call);
    if (web2.isProtected()) {
      web2.confirmIfProtected(question);
    } else if (!warnings.isEmpty() && call.console().canAsk()) {
      call.confirm(question);
    }
  }

  /** The length is checked later, because an id is longer as it is printed, with its escapes. */
  private static String parseUser(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("The user id is empty.");
    }
    return text;
  }

  private static Subject refuseClaim(String unused) {
    throw new IllegalArgumentException(
        "A claim cannot be blocked. Block its users, addresses or keys with --user, --ip or"
            + " --header, or lower the limit of the rule that counts by it.");
  }

  /** Like {@link Subject#address}, but does not quote a header, whose value may be a key. */
  static Subject address(String text) {
    if (HEADER_LIKE.matcher(text).lookingAt()) {
      throw RulesException.badInput(
          "This looks like a header, not an IP address. Give a header to --header. "
              + CallerFile.HEADER_HINT);
    }
    return Subject.address(text);
  }

  private static Subject parseAddress(String text) {
    if (WALLET.matcher(text).matches()) {
      throw new IllegalArgumentException(
          QuotedText.of(text)
              + " looks like a Solana wallet, not an IP address. For a wallet, use `client block` or `client unblock`. If it is a user id, give it to --user.");
    }
    if (KEY_LIKE.matcher(text).matches()) {
      throw new IllegalArgumentException(
          "This is not an IP address. Give a user id to --user, and an API key to --header, as in --header 'X-Api-Key: value'.");
    }
    return address(text);
  }
}
