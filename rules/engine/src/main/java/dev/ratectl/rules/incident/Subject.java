package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Cidr;

/** What an incident is about. */
public sealed interface Subject {
  /** The whole namespace, which a pause stops. */
  record Everyone() implements Subject {
    @Override
    public String toString() {
      return "everyone";
    }
  }

  /** Every request from these addresses, whoever is signed in. */
  record Network(Cidr block) implements Subject {
    @Override
    public String toString() {
      return "ip " + block;
    }
  }

  /** Every request of this user, from any address. */
  record User(String id) implements Subject {
    private static final int LONGEST = 1_024;

    public User {
      if (!fits(id)) {
        throw RulesException.badInput("A user id has 1 to " + LONGEST + " characters.");
      }
    }

    static boolean fits(String id) {
      return !id.isEmpty() && id.length() <= LONGEST;
    }

    @Override
    public String toString() {
      return "user " + id;
    }
  }

  /** Reads an address or a CIDR block. An IPv6 host owns a /64, so a bare address means that. */
  static Subject address(String text) {
    Cidr block = Cidr.parse(text);
    boolean host = !block.network().isIpv4() && !text.contains("/");
    return new Network(host ? new Cidr(block.network(), 64) : block);
  }

  static Subject user(String id) {
    return new User(id);
  }
}
