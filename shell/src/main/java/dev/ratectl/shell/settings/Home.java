package dev.ratectl.shell.settings;

import java.nio.file.Path;
import java.util.Map;

/** Where ratectl keeps its files: {@code RATECTL_HOME} when that is set, else the XDG folders. */
public record Home(Map<String, String> variables) {
  /** The variable that names the Solana CLI's configuration, where it is not in the usual place. */
  public static final String SOLANA_CONFIG = "RATECTL_SOLANA_CONFIG";

  public Path profiles() {
    return own("XDG_CONFIG_HOME", ".config").resolve("profiles");
  }

  public Path sandbox() {
    return own("XDG_DATA_HOME", ".local/share").resolve("sandbox");
  }

  /** For what is worth keeping but is no setting: history, and the keys of throwaway wallets. */
  public Path state() {
    return own("XDG_STATE_HOME", ".local/state");
  }

  /** The Solana CLI pays no heed to XDG. */
  Path solanaConfig() {
    String named = variables.getOrDefault(SOLANA_CONFIG, "");
    return named.isEmpty() ? user().resolve(".config/solana/cli/config.yml") : Path.of(named);
  }

  private Path own(String xdgVariable, String usual) {
    String home = variables.getOrDefault("RATECTL_HOME", "");
    if (!home.isEmpty()) {
      return Path.of(home).toAbsolutePath().normalize();
    }
    String xdg = variables.getOrDefault(xdgVariable, "");
    return (xdg.startsWith("/") ? Path.of(xdg) : user().resolve(usual)).resolve("ratectl");
  }

  private Path user() {
    String home = variables.getOrDefault("HOME", "");
    return Path.of(home.isEmpty() ? System.getProperty("user.home") : home);
  }
}
