package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Invocation;

/** One command's connection to Redis and MongoDB. Nothing connects until a store is used. */
public final class Web2Connection implements AutoCloseable {
  private final Invocation call;
  private final ResolvedTarget target;
  private final PlaneSettings settings;
  private final Web2Plane plane;
  private final Web2Plane longRunningPlane;

  private Web2Connection(Invocation call) {
    this.call = call;
    target = ResolvedTarget.of(call);
    PlaneSettings stores =
        PlaneSettings.of(
            target.find(Setting.REDIS).orElse(null), target.find(Setting.MONGO).orElse(null));
    settings =
        stores
            .withNamespace(target.find(Setting.NAMESPACE).orElse(stores.namespace()))
            .withTimeout(call.timeout());
    plane = Web2Plane.openForOneJob(settings);
    longRunningPlane = Web2Plane.open(settings);
  }

  public static Web2Connection of(Invocation call) {
    return call.shared(Web2Connection.class, () -> new Web2Connection(call));
  }

  /** Returns whether Redis or MongoDB is configured. */
  public boolean isConfigured() {
    return settings.redisUri() != null || settings.mongoUri() != null;
  }

  /**
   * Returns a plane whose operations share one {@code --timeout} in total. It is closed when the
   * command ends.
   */
  public Web2Plane plane() {
    return plane;
  }

  /**
   * Returns a plane for a long-running command, where each operation gets the full {@code
   * --timeout}.
   */
  public Web2Plane longRunningPlane() {
    return longRunningPlane;
  }

  /** Returns the settings, for a command that opens its own plane with other timeouts. */
  public PlaneSettings settings() {
    return settings;
  }

  /**
   * Prints the stores that a change is about to go to. Fails if no Redis is configured, because
   * every change needs it.
   */
  public Web2Connection announceTarget() {
    var unused = target.require(Setting.REDIS);
    String mongo = settings.mongoUri() == null ? "" : " and " + plane.mongoAddress();
    target.announce("namespace " + plane.namespace() + " in " + plane.redisAddress() + mongo);
    return this;
  }

  public boolean isProtected() {
    return target.isProtected();
  }

  /** Shows a confirmation prompt if the profile is protected. */
  public void confirmIfProtected(String prompt) {
    if (isProtected()) {
      call.confirm("This profile is protected. " + prompt);
    }
  }

  @Override
  public void close() {
    plane.close();
    longRunningPlane.close();
  }
}
