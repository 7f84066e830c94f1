package dev.ratectl.shell.framework.settings;

import dev.ratectl.shell.framework.spec.ValueType;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A named set of target settings.
 *
 * @param isProtected whether every change except a pause needs confirmation
 * @param genesisHash identifies the first cluster that the profile connected to; any other is
 *     refused
 */
public record Profile(
    String name, Map<Setting, String> settings, boolean isProtected, @Nullable String genesisHash) {

  /** The profile that only {@code sandbox up} writes. */
  public static final String SANDBOX = "sandbox";

  /** The reserved name that selects no profile, so that only options and variables are used. */
  public static final String NONE = "none";

  public static final ValueType<String> NAME =
      ValueType.of(Profile::checkName).completedFrom(ValueType.CompletionSource.PROFILES);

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
          "\""
              + name
              + "\" is not a valid profile name. Use up to 40 letters, digits, dots and dashes.");
    }
    return name;
  }
}
