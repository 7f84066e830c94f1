package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RequestValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what a server received into what the rules see. Both filters use it, so they agree. */
final class RequestReader {
  /** Used for a peer that has no IP address, such as one on a Unix socket. */
  private static final ClientAddress LOCAL_PEER = ClientAddress.parse("127.0.0.1");

  private static final String FORWARDED_FOR = "x-forwarded-for";

  private final List<Cidr> hopBlocks;
  private final TrustedHops hops;
  private final List<String> excludedPrefixes;
  private final LiteralPathCheck paths;

  RequestReader(RatectlProperties properties, LiteralPathCheck paths) {
    this.paths = paths;
    this.hopBlocks = properties.trustedHops().stream().map(Cidr::parse).toList();
    this.hops = new TrustedHops(hopBlocks);
    this.excludedPrefixes =
        properties.exclude().stream().map(path -> path.endsWith("/") ? path : path + "/").toList();
  }

  /**
   * A path is excluded only in its normalised form, because {@code /health/../login} could be
   * routed to either endpoint.
   */
  boolean isExcluded(ReceivedRequest received) {
    String pathInApplication = received.pathInApplication() + "/";
    return excludedPrefixes.stream().anyMatch(pathInApplication::startsWith)
        && RequestPath.of(received.path()).toString().equalsIgnoreCase(received.path());
  }

  boolean isFromTrustedHop(ReceivedRequest received) {
    ClientAddress peer = peerOf(received);
    return peer != null && hopBlocks.stream().anyMatch(block -> block.contains(peer));
  }

  /** The method is the one that the application will act on, after any {@code _method} override. */
  Request read(ReceivedRequest received, String method, Identity identity, RequestValues claims) {
    TrustedHops.Client client = clientOf(received);
    return new Request(
        client.address(),
        identity.user(),
        identity.plan(),
        method,
        RequestPath.of(received.path()),
        hostOf(received),
        name -> headerLines(received, name),
        claims,
        client.unreadable());
  }

  /** Returns another reading of the path that the request must pass too, or usually null. */
  @Nullable Request secondReading(ReceivedRequest received, Request first) {
    return paths.secondReading(first, received.path());
  }

  /** HTTP/2 has no {@code Host} header, and the server reports its authority as the name. */
  private static String hostOf(ReceivedRequest received) {
    List<String> hosts = received.headers().get("host");
    return hosts.isEmpty() ? received.serverName() : hosts.get(0);
  }

  /** Servers read a header as Latin-1. The gateway reads UTF-8, and the two share counters. */
  private static List<String> headerLines(ReceivedRequest received, String name) {
    return received.headers().get(name).stream()
        .map(line -> new String(line.getBytes(ISO_8859_1), UTF_8))
        .toList();
  }

  private TrustedHops.Client clientOf(ReceivedRequest received) {
    ClientAddress peer = peerOf(received);
    return peer == null
        ? new TrustedHops.Client(LOCAL_PEER, true)
        : hops.clientOf(peer, received.headers().get(FORWARDED_FOR));
  }

  /** A container that reads X-Forwarded-For itself reports whatever it finds, such as "unknown". */
  private static @Nullable ClientAddress peerOf(ReceivedRequest received) {
    return received.peer().isEmpty() ? LOCAL_PEER : TrustedHops.parseEntry(received.peer());
  }
}
