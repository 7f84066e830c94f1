package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Cidr;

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
