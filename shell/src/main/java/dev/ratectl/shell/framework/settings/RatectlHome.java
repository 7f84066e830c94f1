package dev.ratectl.shell.framework.settings;

import java.nio.file.Path;
import java.util.Map;

/**
 * The folders in which ratectl keeps its files: {@code RATECTL_HOME} if that is set, and otherwise
 * the XDG folders.
 */
public record RatectlHome(Map<String, String> variables) {
  /** The variable that overrides the path of the Solana CLI's configuration file. */
  public static final String SOLANA_CONFIG = "RATECTL_SOLANA_CONFIG";

  public Path profiles() {
    return ratectlFolder("XDG_CONFIG_HOME", ".config").resolve("profiles");
  }

  public Path sandbox() {
    return ratectlFolder("XDG_DATA_HOME", ".local/share").resolve("sandbox");
  }

  /**
   * The folder for saved state that is not configuration: history, and the keys of throwaway
   * wallets.
   */
  public Path state() {
    return ratectlFolder("XDG_STATE_HOME", ".local/state");
  }

  /** The Solana CLI ignores the XDG variables. */
  Path solanaConfig() {
    String named = variables.getOrDefault(SOLANA_CONFIG, "");
    return named.isEmpty() ? userHome().resolve(".config/solana/cli/config.yml") : Path.of(named);
  }

  private Path ratectlFolder(String xdgVariable, String fallback) {
    String home = variables.getOrDefault("RATECTL_HOME", "");
    if (!home.isEmpty()) {
      return Path.of(home).toAbsolutePath().normalize();
    }
    String xdg = variables.getOrDefault(xdgVariable, "");
    return (xdg.startsWith("/") ? Path.of(xdg) : userHome().resolve(fallback)).resolve("ratectl");
  }

  private Path userHome() {
    String home = variables.getOrDefault("HOME", "");
    return Path.of(home.isEmpty() ? System.getProperty("user.home") : home);
  }
}
