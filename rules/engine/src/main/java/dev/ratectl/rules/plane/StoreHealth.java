package dev.ratectl.rules.plane;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import java.util.function.Supplier;

/**
 * Whether one store is reachable.
 *
 * @param address without secrets; empty if none is set, or if it is malformed
 * @param detail its version and topology, or what went wrong and what to do
 */
public record StoreHealth(String address, boolean reachable, String detail) {
  static StoreHealth probe(Supplier<String> address, Supplier<String> description) {
    String redacted = "";
    try {
      redacted = address.get();
      return new StoreHealth(redacted, true, description.get());
    } catch (RulesException e) {
      return new StoreHealth(redacted, false, requireNonNull(e.getMessage()));
    }
  }
}
