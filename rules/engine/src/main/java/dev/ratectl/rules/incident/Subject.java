package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Cidr;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/** Who or what an incident applies to. */
public sealed interface Subject {
  /** The whole namespace, which is the subject of a pause. */
  record Everyone() implements Subject {
    @Override
    public String toString() {
      return "everyone";
    }
  }

  /** Every request from these addresses, regardless of the user. */
  record Network(Cidr block) implements Subject {
    @Override
    public String toString() {
      return "ip " + block;
    }
  }

  /** Every request of this user, from any address. */
  record User(String id) implements Subject {
    private static final int MAX_ID_LENGTH = 1_024;

    public User {
      if (!isValidId(id)) {
        throw RulesException.badInput("A user id must have 1 to " + MAX_ID_LENGTH + " characters.");
      }
    }

    static boolean isValidId(String id) {
      return !id.isEmpty() && id.length() <= MAX_ID_LENGTH;
    }

    @Override
    public String toString() {
      return "user " + id;
    }
  }

  /**
   * Every request that has one value of a header. Its blocks are stored with the block lists, so it
   * cannot be the subject of an {@link Action}.
   *
   * @param id the header's name and the hash of its value, as {@code Caller.header} writes them
   * @hidden
   */
  @ApiStatus.Internal
  record Header(String id) implements Subject {
    private static final Pattern ID =
        Pattern.compile("[a-z0-9!#$%&'*+.^_`|~-]{1,200}=sha256:[0-9a-f]{32}");

    public Header {
      // What is not a hash may be the value itself, so it is not quoted.
      if (!isValidId(id)) {
        throw RulesException.badInput(
            "A header must be given as ratectl prints it: its name, then =sha256: and 32"
                + " hexadecimal digits.");
      }
    }

    public static boolean isValidId(String id) {
      return ID.matcher(id).matches();
    }

    /** Returns the header's name, in lower case. */
    public String name() {
      return id.substring(0, id.indexOf('='));
    }

    @Override
    public String toString() {
      return "header " + id;
    }
  }

  /**
   * Parses an address or a CIDR block. A bare IPv6 address means its /64, as one host owns all of
   * it.
   */
  static Subject address(String text) {
    Cidr block = Cidr.parse(text);
    boolean host = !block.network().isIpv4() && !text.contains("/");
    return new Network(host ? new Cidr(block.network(), 64) : block);
  }

  static Subject user(String id) {
    return new User(id);
  }
}
