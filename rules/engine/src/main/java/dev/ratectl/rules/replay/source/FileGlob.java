package dev.ratectl.rules.replay.source;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Expands a pattern such as {@code access.log*}, for the prompt and scripts, which have no shell.
 */
public final class FileGlob {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private FileGlob() {}

  /**
   * Returns the matching files in order of name. A path that exists, or that has no wildcard, is
   * returned as it is. {@code **} stands for any number of folders.
   */
  public static List<Path> expand(Path pattern) {
    if (!hasWildcard(pattern) || Files.exists(pattern)) {
      return List.of(pattern);
    }
    List<Path> matches = List.of(pattern.isAbsolute() ? pattern.getRoot() : Path.of(""));
    try {
      for (Path segment : pattern) {
        List<Path> deeper = new ArrayList<>();
        for (Path folder : matches) {
          if (Files.isDirectory(folder)) {
            addMatches(folder, segment, deeper);
          }
        }
        matches = deeper;
      }
    } catch (PatternSyntaxException e) {
      throw RulesException.badInput(
          "%s is neither a file nor a valid pattern: %s.".formatted(pattern, e.getDescription()));
    }
    List<Path> files = matches.stream().filter(Files::isRegularFile).sorted().distinct().toList();
    if (files.isEmpty()) {
      throw RulesException.badInput("No file matches " + pattern + ". Check the path.");
    }
    return files;
  }

  private static void addMatches(Path folder, Path segment, List<Path> matches) {
    if (!hasWildcard(segment)) {
      matches.add(folder.resolve(segment));
    } else if (segment.toString().equals("**")) {
      addTree(folder, matches);
    } else {
      matches.addAll(list(folder, segment.toString()));
    }
  }

  /** Links are not followed, because they can form a loop. */
  private static void addTree(Path folder, List<Path> matches) {
    matches.add(folder);
    for (Path entry : list(folder, "*")) {
      if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        addTree(entry, matches);
      } else if (!Files.isDirectory(entry)) {
        matches.add(entry);
      }
    }
  }

  /** As in a shell, a wildcard does not match the dot that starts a hidden file's name. */
  private static List<Path> list(Path folder, String glob) {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder, glob)) {
      for (Path entry : listing) {
        if (glob.startsWith(".") || !String.valueOf(entry.getFileName()).startsWith(".")) {
          entries.add(entry);
        }
      }
    } catch (IOException e) {
      throw TextFile.unreadable(folder.toAbsolutePath().toString(), e);
    }
    return entries;
  }

  private static boolean hasWildcard(Path path) {
    return WILDCARD.matcher(path.toString()).find();
  }
}
