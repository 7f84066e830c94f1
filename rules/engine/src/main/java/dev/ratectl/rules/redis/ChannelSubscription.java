package dev.ratectl.rules.redis;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A listener on a channel, which follows a link from session to session until it is closed.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ChannelSubscription implements AutoCloseable {
  private final String channel;
  private final Runnable listener;
  private @Nullable Session session;
  private boolean closed;

  /** Does no I/O. */
  public ChannelSubscription(String channel, Runnable listener) {
    this.channel = channel;
    this.listener = listener;
  }

  /** Subscribes on this session, unless that has been done and the connection is still open. */
  public synchronized void renew(Session latest) {
    if (!closed) {
      // An earlier session closes its subscriptions when the link retires it.
      session = latest;
      latest.listen(channel, listener);
    }
  }

  /** Closes the subscription's connection, without waiting. A later renewal does nothing. */
  @Override
  public synchronized void close() {
    closed = true;
    if (session != null) {
      session.stopListening(listener);
      session = null;
    }
  }
}
