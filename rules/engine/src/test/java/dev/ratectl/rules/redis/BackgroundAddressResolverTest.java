package dev.ratectl.rules.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.util.concurrent.DefaultEventExecutor;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Promise;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BackgroundAddressResolverTest {
  private static final InetSocketAddress UNRESOLVED =
      InetSocketAddress.createUnresolved("redis.test", 6379);

  private final EventExecutor eventLoop = new DefaultEventExecutor();

  @AfterEach
  void stop() {
    var unused = eventLoop.shutdownGracefully(0, 0, TimeUnit.SECONDS);
  }

  @Test
  void aSlowLookUpLeavesTheEventLoopFree() throws Exception {
    CompletableFuture<InetAddress[]> answer = new CompletableFuture<>();
    var resolver = new BackgroundAddressResolver(host -> answer.join()).getResolver(eventLoop);

    Promise<InetSocketAddress> resolving = eventLoop.newPromise();

    var doneAtOnce = eventLoop.submit(() -> resolver.resolve(UNRESOLVED, resolving).isDone());

    assertThat(doneAtOnce.get(30, TimeUnit.SECONDS)).isFalse();
    answer.complete(new InetAddress[] {InetAddress.getLoopbackAddress()});
    assertThat(resolving.get())
        .isEqualTo(new InetSocketAddress(InetAddress.getLoopbackAddress(), 6379));
  }

  @Test
  void anUnknownHostIsReported() {
    var resolvers =
        new BackgroundAddressResolver(
            host -> {
              throw new UnknownHostException(host);
            });

    assertThatThrownBy(() -> resolvers.getResolver(eventLoop).resolve(UNRESOLVED).get())
        .hasCause(new UnknownHostException("redis.test"));
  }
}
