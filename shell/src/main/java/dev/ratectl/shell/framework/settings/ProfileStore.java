package dev.ratectl.shell.framework.settings;

import dev.ratectl.rules.text.TypoSuggestions;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.KeptProfile;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stores each profile in its own file, so that one damaged file leaves the others usable. */
public final class ProfileStore {
  private static final String SUFFIX = ".profile";
  private static final String PROTECTED = "protected";
  private static final String GENESIS_HASH = "genesis-hash";

  /** Version 2 adds headers. A profile without any stays at 1, so that 1.0.0 can still open it. */
  private static final int VERSION_WITH_HEADERS = 2;

  private final Path folder;
  private final KeptProfile kept;

  /** A store that belongs to no session. A command uses {@link #of}. */
  public ProfileStore(RatectlHome home) {
    this(home, new KeptProfile());
  }

  private ProfileStore(RatectlHome home, KeptProfile kept) {
    this.folder = home.profiles();
    this.kept = kept;
  }

  public static ProfileStore of(Invocation call) {
    ShellSession session = call.session();
    return new ProfileStore(new RatectlHome(session.variables()), session.keptProfile());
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
      String value = take(setting, values);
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
    if (settings.containsKey(Setting.RPC_HEADER) && !settings.containsKey(Setting.URL)) {
      throw file.damaged("it has an RPC header but no url");
    }
    if (!"true".equalsIgnoreCase(isProtected) && !"false".equalsIgnoreCase(isProtected)) {
      throw file.damaged("it lacks \"protected = true\" or \"protected = false\"");
    }
    return new Profile(name, settings, Boolean.parseBoolean(isProtected), genesisHash);
  }

  /** The values of a repeatable setting have numbered keys, such as {@code rpc-header.1}. */
  private static @Nullable String take(Setting setting, Map<String, String> values) {
    String key = setting.option().name();
    if (!setting.option().isRepeatable()) {
      return values.remove(key);
    }
    List<String> lines = new ArrayList<>();
    for (String found : new ArrayList<>(values.keySet())) {
      if (found.equals(key) || found.startsWith(key + ".")) {
        lines.add(values.remove(found));
      }
    }
    return lines.isEmpty() ? null : String.join("\n", lines);
  }

  private static void put(Setting setting, String value, Map<String, String> values) {
    String key = setting.option().name();
    if (!setting.option().isRepeatable()) {
      values.put(key, value);
      return;
    }
    int number = 0;
    for (String line : value.lines().toList()) {
      values.put(key + "." + ++number, line);
    }
  }

  public void write(Profile profile) {
    Map<String, String> values = new LinkedHashMap<>();
    profile.settings().forEach((setting, value) -> put(setting, value, values));
    if (profile.genesisHash() != null) {
      values.put(GENESIS_HASH, profile.genesisHash());
    }
    values.put(PROTECTED, Boolean.toString(profile.isProtected()));
    boolean hasHeaders = profile.settings().containsKey(Setting.RPC_HEADER);
    file(profile.name()).write(values, hasHeaders ? VERSION_WITH_HEADERS : 1);
  }

  public void remove(String name) {
    if (savedCurrent().equals(Optional.of(name))) {
      PrivateFiles.delete(currentFile().path());
    }
    PrivateFiles.delete(file(name).path());
    if (current().equals(Optional.of(name))) {
      kept.changeTo(Optional.empty());
    }
  }

  /** The session's current profile, which another process cannot change. */
  public Optional<String> current() {
    return kept.nameOrRead(this::savedCurrent);
  }

  /** The profile that a new session starts with. */
  private Optional<String> savedCurrent() {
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
    kept.changeTo(Optional.of(name));
  }

  /** Leaves alone a choice that another process has saved since this session started. */
  public void useIfNoneIsCurrent(String name) {
    if (current().isPresent()) {
      return;
    }
    if (savedCurrent().isEmpty()) {
      use(name);
    } else {
      kept.changeTo(Optional.of(name));
    }
  }

  private KeyValueFile file(String name) {
    String recreateCommand =
        name.equals(Profile.SANDBOX) ? "sandbox up" : "profile add " + name + " --replace";
    return new KeyValueFile(
        folder.resolve(name + SUFFIX),
        "fix it, or run `" + recreateCommand + "`",
        VERSION_WITH_HEADERS);
  }

  private KeyValueFile currentFile() {
    return new KeyValueFile(folder.resolve("current"), "run `profile use NAME`");
  }
}
