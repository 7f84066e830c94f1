package dev.ratectl.rules.redis;

import io.netty.resolver.AddressResolver;
import io.netty.resolver.AddressResolverGroup;
import io.netty.resolver.InetNameResolver;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Promise;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.function.Function;

/**
 * Looks host names up as the rest of the JVM does, but not on the event loop. A cluster's topology
 * is refreshed twice a minute, and a slow name server must not hold up decisions meanwhile.
 */
final class BackgroundAddressResolver extends AddressResolverGroup<InetSocketAddress> {

  /** A blocking look-up, such as {@link InetAddress#getAllByName}. */
  interface HostLookup {
    InetAddress[] addressesOf(String host) throws UnknownHostException;
  }

  private final HostLookup lookup;

  BackgroundAddressResolver(HostLookup lookup) {
    this.lookup = lookup;
  }

  @Override
  protected AddressResolver<InetSocketAddress> newResolver(EventExecutor eventLoop) {
    return new InetNameResolver(eventLoop) {
      @Override
      protected void doResolve(String host, Promise<InetAddress> promise) {
        lookUp(host, promise, addresses -> addresses[0]);
      }

      @Override
      protected void doResolveAll(String host, Promise<List<InetAddress>> promise) {
        lookUp(host, promise, List::of);
      }
    }.asAddressResolver();
  }

  private <T> void lookUp(String host, Promise<T> promise, Function<InetAddress[], T> pick) {
    RedisLink.inBackground(
        () -> {
          try {
            promise.trySuccess(pick.apply(lookup.addressesOf(host)));
          } catch (UnknownHostException | RuntimeException e) {
            promise.tryFailure(e);
          }
        });
  }
}
