package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The GlobalConfig account, in the form in which commands print it. */
public record GlobalConfigView(
    String admin,
    @Nullable String guardian,
    @Nullable String pendingAdmin,
    long maxRequests,
    long windowSeconds,
    long burstLimit,
    Mode mode,
    boolean paused,
    String inEffect) {
  private static final String NONE = "none";

  public static GlobalConfigView of(GlobalConfig config) {
    Limits limits = config.limits();
    return new GlobalConfigView(
        config.admin().toString(),
        Objects.toString(config.guardian(), null),
        Objects.toString(config.pendingAdmin(), null),
        limits.maxRequests(),
        limits.windowSeconds(),
        limits.burstLimit(),
        limits.mode(),
        config.paused(),
        limits.inEffect());
  }

  /** The fields as text for people to read, keyed by label. */
  public Map<String, String> labelledFields() {
    var fields = new LinkedHashMap<String, String>();
    fields.put("State", paused ? "paused" : "running");
    fields.put("Mode", mode.toString());
    fields.put("Max requests", Long.toString(maxRequests));
    fields.put("Window", SecondsFormat.format(windowSeconds));
    fields.put("Burst", Long.toString(burstLimit));
    fields.put("Admin", admin);
    fields.put("Guardian", Objects.toString(guardian, NONE));
    fields.put("Proposed admin", Objects.toString(pendingAdmin, NONE));
    return fields;
  }
}
