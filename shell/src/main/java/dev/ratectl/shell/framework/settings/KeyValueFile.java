package dev.ratectl.shell.framework.settings;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.spec.CommandException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The file format of profiles and of the sandbox's state: {@code key = value} lines with a version.
 * There is no escaping, so a path or a URI is stored exactly as it was typed.
 *
 * @param remedy a clause that tells the user what to do when the file is damaged
 * @param newestVersion the newest format of this kind of file; the older ones are read too
 */
public record KeyValueFile(Path path, String remedy, int newestVersion) {
  private static final int MAX_FILE_BYTES = 1 << 20;

  public KeyValueFile(Path path, String remedy) {
    this(path, remedy, 1);
  }

  public Map<String, String> read() {
    Map<String, String> values = new LinkedHashMap<>();
    List<String> lines = text().lines().map(String::strip).toList();
    for (int index = 0; index < lines.size(); index++) {
      String line = lines.get(index);
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      int equals = line.indexOf('=');
      if (equals < 1) {
        throw damaged("line " + (index + 1) + " is not \"key = value\"");
      }
      String key = line.substring(0, equals).strip().toLowerCase(Locale.ROOT);
      if (values.put(key, line.substring(equals + 1).strip()) != null) {
        throw damaged("line " + (index + 1) + " repeats a key");
      }
    }
    String version = values.remove("version");
    if (version == null) {
      throw damaged("it has no version");
    }
    if (!version.matches("[0-9]+")) {
      throw damaged("its version is not a number");
    }
    if (version.length() > 1 || version.equals("0") || Integer.parseInt(version) > newestVersion) {
      throw CommandException.badInput(
          path
              + " has format version "
              + version
              + ", which needs a newer ratectl. Upgrade ratectl to use it.");
    }
    return values;
  }

  public void write(Map<String, String> values) {
    write(values, newestVersion);
  }

  void write(Map<String, String> values, int version) {
    StringBuilder text = new StringBuilder("version = " + version + "\n");
    values.forEach(
        (key, value) -> {
          if (value.chars().anyMatch(Character::isISOControl) || !value.equals(value.strip())) {
            throw CommandException.badInput(
                "The "
                    + key
                    + " cannot be saved: it has a control character, or starts or ends with a space.");
          }
          text.append(key).append(" = ").append(value).append('\n');
        });
    PrivateFiles.write(path, text.toString());
  }

  public CommandException damaged(String how) {
    return CommandException.badInput(path + " is damaged (" + how + "): " + remedy + ".");
  }

  private String text() {
    try {
      return TextFile.read(path, MAX_FILE_BYTES);
    } catch (RulesException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
  }
}
