package dev.ratectl.shell.settings;

import dev.ratectl.shell.command.Value;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A named target.
 *
 * @param isProtected whether every change but a pause asks first
 * @param genesisHash of the cluster that it first met; it refuses any other
 */
public record Profile(
    String name, Map<Setting, String> settings, boolean isProtected, @Nullable String genesisHash) {

  /** Written by {@code sandbox up}, and by nothing else. */
  public static final String SANDBOX = "sandbox";

  /** In place of a name: act on options and variables alone. */
  public static final String NONE = "none";

  public static final Value<String> NAME = Value.of(Profile::checkName).from(Value.Source.PROFILES);

  public Profile withGenesisHash(String hash) {
    return new Profile(name, settings, isProtected, hash);
  }

  Profile with(Setting setting, String value) {
    Map<Setting, String> more = new EnumMap<>(Setting.class);
    more.putAll(settings);
    more.put(setting, value);
    return new Profile(name, more, isProtected, genesisHash);
  }

  private static String checkName(String name) {
    if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,39}")) {
      throw new IllegalArgumentException(
          "\"" + name + "\" is no profile name. Use up to 40 letters, digits, dots and dashes.");
    }
    return name;
  }
}
