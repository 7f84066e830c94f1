package dev.ratectl.shell.commands.operations.support;

import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.ArrayList;
import java.util.List;

/** The value of {@code --plane}: one plane, or both. */
public enum PlaneSelection {
  CHAIN,
  WEB2,
  ALL;

  /** The option of a command that pauses or resumes. Read it with {@link #forPause}. */
  public static final Option<PlaneSelection> OPTION =
      Option.of("plane", "PLANE", ValueType.choice(PlaneSelection.class), "chain, web2 or all")
          .orElse("chain");

  /**
   * Returns the planes to pause or resume. If only one plane is configured, it replaces the default
   * and {@code all}. A plane that was asked for by name is never replaced.
   */
  public static PlaneSelection forPause(Invocation call) {
    PlaneSelection asked = call.get(OPTION);
    return call.has(OPTION) && asked != ALL ? asked : asked.unlessOnlyOneIsConfigured(call);
  }

  /** Returns the configured plane if there is exactly one, and otherwise this selection. */
  public PlaneSelection unlessOnlyOneIsConfigured(Invocation call) {
    boolean hasChain = CHAIN.isConfigured(call);
    if (hasChain == WEB2.isConfigured(call)) {
      return this;
    }
    return hasChain ? CHAIN : WEB2;
  }

  public boolean includesChain() {
    return this != WEB2;
  }

  public boolean includesWeb2() {
    return this != CHAIN;
  }

  /**
   * Whether an option, a variable or the profile names any of its settings. One is enough, so that
   * a plane with a missing secret fails and is not skipped.
   */
  public boolean isConfigured(Invocation call) {
    ResolvedTarget target = ResolvedTarget.of(call);
    for (Setting setting : settings()) {
      if (target.isNamed(setting)) {
        return true;
      }
    }
    return false;
  }

  public List<Setting> settings() {
    List<Setting> web2 = List.of(Setting.REDIS, Setting.MONGO, Setting.NAMESPACE);
    List<Setting> own = new ArrayList<>();
    for (Setting setting : Setting.values()) {
      if (web2.contains(setting) ? includesWeb2() : includesChain()) {
        own.add(setting);
      }
    }
    return own;
  }
}
