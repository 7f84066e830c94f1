package dev.ratectl.shell.framework.input;

import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;

/**
 * A text file that a command reads whole. The path {@code -} means standard input.
 *
 * @param standardInputName what messages call standard input
 */
public record TextInput(Path path, String standardInputName) {
  public TextInput(Path path) {
    this(path, "standard input");
  }

  public boolean isStandardInput() {
    return path.toString().equals("-");
  }

  public String name() {
    return isStandardInput() ? standardInputName : path.toString();
  }

  public String read(Invocation call, int maxBytes) {
    return isStandardInput()
        ? TextFile.read(call.standardInput(), name(), maxBytes)
        : TextFile.read(path, maxBytes);
  }
}
