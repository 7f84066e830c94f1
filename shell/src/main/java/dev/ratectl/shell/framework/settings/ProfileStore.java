package dev.ratectl.shell.framework.settings;

import dev.ratectl.rules.text.TypoSuggestions;
import dev.ratectl.shell.framework.spec.CommandException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Stores each profile in its own file, so that one damaged file leaves the others usable. */
public final class ProfileStore {
  private static final String SUFFIX = ".profile";
  private static final String PROTECTED = "protected";
  private static final String GENESIS_HASH = "genesis-hash";

  private final Path folder;

  public ProfileStore(RatectlHome home) {
    folder = home.profiles();
  }

  public List<String> names() {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(SUFFIX))
          .map(name -> name.substring(0, name.length() - SUFFIX.length()))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean exists(String name) {
    return Files.exists(file(name).path());
  }

  /** Fails, with a suggestion, unless the profile exists. */
  public void require(String name) {
    if (!exists(name)) {
      String suggestion = TypoSuggestions.didYouMean(name, names());
      String remedy = name.equals(Profile.SANDBOX) ? "`sandbox up`" : "`profile add " + name + "`";
      throw CommandException.badInput(
          "There is no profile \""
              + name
              + "\"."
              + (suggestion.isEmpty() ? " " + remedy + " creates it." : suggestion));
    }
  }

  public Profile read(String name) {
    require(name);
    KeyValueFile file = file(name);
    Map<String, String> values = file.read();
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    for (Setting setting : Setting.values()) {
      String value = values.remove(setting.option().name());
      if (value != null) {
        settings.put(setting, value);
      }
    }
    String genesisHash = values.remove(GENESIS_HASH);
    // This key is always written, and written last, so a truncated file cannot silently lose its
    // safety settings.
    String isProtected = values.remove(PROTECTED);
    if (!values.isEmpty()) {
      throw file.damaged("it has an unknown key");
    }
    if (!"true".equalsIgnoreCase(isProtected) && !"false".equalsIgnoreCase(isProtected)) {
      throw file.damaged("it lacks \"protected = true\" or \"protected = false\"");
    }
    return new Profile(name, settings, Boolean.parseBoolean(isProtected), genesisHash);
  }

  public void write(Profile profile) {
    Map<String, String> values = new LinkedHashMap<>();
    profile.settings().forEach((setting, value) -> values.put(setting.option().name(), value));
    if (profile.genesisHash() != null) {
      values.put(GENESIS_HASH, profile.genesisHash());
    }
    values.put(PROTECTED, Boolean.toString(profile.isProtected()));
    file(profile.name()).write(values);
  }

  public void remove(String name) {
    if (current().equals(Optional.of(name))) {
      PrivateFiles.delete(currentFile().path());
    }
    PrivateFiles.delete(file(name).path());
  }

  public Optional<String> current() {
    KeyValueFile file = currentFile();
    if (!Files.exists(file.path())) {
      return Optional.empty();
    }
    String name = file.read().get("profile");
    if (name == null) {
      throw file.damaged("it names no profile");
    }
    return Optional.of(name);
  }

  public void use(String name) {
    currentFile().write(Map.of("profile", name));
  }

  private KeyValueFile file(String name) {
    String recreateCommand =
        name.equals(Profile.SANDBOX) ? "sandbox up" : "profile add " + name + " --replace";
    return new KeyValueFile(
        folder.resolve(name + SUFFIX), "fix it, or run `" + recreateCommand + "`");
  }

  private KeyValueFile currentFile() {
    return new KeyValueFile(folder.resolve("current"), "run `profile use NAME`");
  }
}
