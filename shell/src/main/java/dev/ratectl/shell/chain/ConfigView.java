package dev.ratectl.shell.chain;

import dev.ratectl.chain.Seconds;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The GlobalConfig account, in the form in which commands print it. */
public record ConfigView(
    String admin,
    @Nullable String guardian,
    @Nullable String pendingAdmin,
    long maxRequests,
    long windowSeconds,
    long burstLimit,
    Mode mode,
    boolean paused,
    String inEffect) {
  private static final String NOBODY = "none";

  public static ConfigView of(GlobalConfig config) {
    Limits limits = config.limits();
    return new ConfigView(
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
  Map<String, String> fields() {
    var fields = new LinkedHashMap<String, String>();
    fields.put("State", paused ? "paused" : "running");
    fields.put("Mode", mode.toString());
    fields.put("Max requests", Long.toString(maxRequests));
    fields.put("Window", Seconds.format(windowSeconds));
    fields.put("Burst", Long.toString(burstLimit));
    fields.put("Admin", admin);
    fields.put("Guardian", Objects.toString(guardian, NOBODY));
    fields.put("Proposed admin", Objects.toString(pendingAdmin, NOBODY));
    return fields;
  }
}
