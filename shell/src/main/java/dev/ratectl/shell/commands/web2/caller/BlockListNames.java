package dev.ratectl.shell.commands.web2.caller;

import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListEntries;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.framework.spec.CommandException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Names a block list after its file, and finds the list that an operator means. */
final class BlockListNames {
  private BlockListNames() {}

  /** A pipe is named after its entries, or each list from a pipe would replace the one before. */
  static String defaultFor(Path file, Set<Subject> callers) {
    if (file.toString().equals("-") || file.endsWith("stdin") || !Files.isRegularFile(file)) {
      return "stdin-" + BlockListEntries.of(callers).digest().substring(0, 8);
    }
    try {
      return BlockList.checkName(fromPath(file.toString()));
    } catch (RulesException e) {
      throw CommandException.of(e).followedBy("Give one with --list.");
    }
  }

  /** Finds {@code drop.txt} by that name, by a path to the file, or else by {@code drop}. */
  static Optional<BlockList> find(List<BlockList> lists, String given) {
    String name = fromPath(given);
    Optional<BlockList> exact = lists.stream().filter(list -> list.name().equals(name)).findFirst();
    if (exact.isPresent()) {
      return exact;
    }
    List<BlockList> matches =
        lists.stream()
            .filter(list -> list.name().replaceFirst("\\.\\p{Alpha}\\p{Alnum}*$", "").equals(name))
            .toList();
    if (matches.size() > 1) {
      throw CommandException.badInput(
          "%s could mean any of the lists %s. Give the whole name."
              .formatted(QuotedText.of(given), join(matches)));
    }
    return matches.stream().findFirst();
  }

  static String describe(List<BlockList> lists) {
    return lists.isEmpty()
        ? "No block list is in effect."
        : "These lists are in effect: " + join(lists) + ".";
  }

  private static String fromPath(String path) {
    return path.substring(path.lastIndexOf('/') + 1)
        .replaceAll("[^\\p{L}\\p{M}\\p{N}_.-]+", "-")
        .replaceFirst("^[.-]+", "");
  }

  private static String join(List<BlockList> lists) {
    return lists.stream().map(BlockList::name).collect(joining(", "));
  }
}
