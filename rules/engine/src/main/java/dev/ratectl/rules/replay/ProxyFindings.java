package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Signs that a file's requests were counted by the address of a proxy, and not by their client's.
 *
 * @param untrusted the private addresses that sent most of the requests, and forwarded for others,
 *     busiest first; empty if there are no such addresses
 * @param hopsToTrust the values of {@code --trusted-hop} that would look past them
 * @param lacksForwardedField true if most requests came from trusted hops that named no client
 * @param soleSender the private address that sent nearly all requests, if no line is forwarded
 */
public record ProxyFindings(
    List<ClientAddress> untrusted,
    List<Cidr> hopsToTrust,
    boolean lacksForwardedField,
    @Nullable ClientAddress soleSender) {}
