package dev.ratectl.rules.blocklist;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds blocks that probably stop other callers than the operator means to. */
public final class BlockWarnings {
  /** A block this wide is hardly ever one attacker's network. */
  private static final int WIDE_IPV4_PREFIX = 8;

  private static final int WIDE_IPV6_PREFIX = 16;
  private static final int MAX_NAMED = 5;

  private BlockWarnings() {}

  /** Returns one warning about very wide blocks and one about the allow list, where they apply. */
  public static List<String> of(Collection<Subject> subjects, List<Cidr> allow) {
    List<Cidr> networks =
        subjects.stream()
            .flatMap(
                subject ->
                    subject instanceof Subject.Network network
                        ? Stream.of(network.block())
                        : Stream.empty())
            .toList();
    List<String> warnings = new ArrayList<>();
    List<Cidr> wide =
        networks.stream()
            .filter(BlockWarnings::isWide)
            .sorted(Comparator.comparingInt(Cidr::prefix))
            .toList();
    if (wide.size() == 1) {
      warnings.add(wide.get(0) + " is very wide: it covers " + extent(wide.get(0)) + ".");
    } else if (!wide.isEmpty()) {
      warnings.add(
          "%s are very wide: the first covers %s.".formatted(name(wide), extent(wide.get(0))));
    }
    List<Cidr> overAllowed = overlapping(networks, allow);
    if (!overAllowed.isEmpty()) {
      warnings.add(
          "%s %s %s in the allow list. A block overrides that list, so those callers are denied too."
              .formatted(
                  name(overAllowed),
                  overAllowed.size() == 1 ? "overlaps" : "overlap",
                  name(overlapping(allow, overAllowed))));
    }
    return warnings;
  }

  /**
   * A block of a mistyped header stops nobody. Where no rule counts by any header, there is nothing
   * to compare its name with.
   */
  public static Optional<String> ofUncountedHeaders(Collection<Subject> subjects, RuleSet rules) {
    Set<String> counted = new TreeSet<>();
    for (Rule rule : rules.rules()) {
      if (rule.target() == Target.HEADER) {
        counted.add(requireNonNull(rule.targetName()).toLowerCase(Locale.ROOT));
      }
    }
    for (Subject subject : subjects) {
      if (!counted.isEmpty()
          && subject instanceof Subject.Header header
          && !counted.contains(header.name())) {
        return Optional.of(
            "No rule counts by the header %s. A block needs no rule, but check the name: the rules count by %s."
                .formatted(header.name(), String.join(", ", counted)));
      }
    }
    return Optional.empty();
  }

  private static boolean isWide(Cidr block) {
    return block.prefix() <= (block.network().isIpv4() ? WIDE_IPV4_PREFIX : WIDE_IPV6_PREFIX);
  }

  private static String extent(Cidr block) {
    String family = block.network().isIpv4() ? "IPv4" : "IPv6";
    return block.prefix() == 0
        ? "every " + family + " address"
        : String.format(Locale.ROOT, "1 in %,d of all %s addresses", 1 << block.prefix(), family);
  }

  /** Two blocks overlap only if one of them contains the other's first address. */
  private static List<Cidr> overlapping(List<Cidr> blocks, List<Cidr> others) {
    CidrSet around = new CidrSet(others);
    TreeSet<Cidr> sorted = new TreeSet<>(others);
    return blocks.stream()
        .filter(
            block -> {
              Cidr next = sorted.ceiling(block);
              return around.contains(block.network()) || (next != null && block.covers(next));
            })
        .toList();
  }

  private static String name(List<Cidr> blocks) {
    String first = blocks.stream().limit(MAX_NAMED).map(Cidr::toString).collect(joining(", "));
    return blocks.size() <= MAX_NAMED
        ? first
        : String.format(Locale.ROOT, "%s and %,d more", first, blocks.size() - MAX_NAMED);
  }
}
