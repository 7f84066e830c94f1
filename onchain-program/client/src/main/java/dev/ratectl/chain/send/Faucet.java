package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.rpc.RpcNodeException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * Requests airdrops of SOL, on clusters that have a faucet.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class Faucet {
  private Faucet() {}

  /** Returns once the lamports have arrived. */
  public static Signature airdrop(Rpc rpc, Address to, long lamports) {
    if (rpc.cluster().isMainnet()) {
      throw ChainException.failed(
          "no_faucet", "mainnet-beta has no faucet. Send SOL from a funded wallet.");
    }
    Signature signature = rpc.nodes().ask(node -> request(rpc, node, to, lamports));
    SendOutcome.Landed landed;
    try {
      landed = rpc.nodes().askAllUntilTimeout(node -> await(rpc, node, signature));
    } catch (ChainException e) {
      throw new ChainException(
          ChainException.Kind.UNKNOWN,
          "outcome_unknown",
          "The faucet sent "
              + signature
              + ", which is not confirmed yet. Check with `wallet balance`.",
          e);
    }
    if (!landed.err().isNull()) {
      throw ChainException.failed(
          "airdrop_failed",
          "The airdrop failed with "
              + PrintableText.of(landed.err().toString(), 200)
              + ". A new wallet needs at least 0.001 SOL for its rent.");
    }
    rpc.observe(landed.slot());
    return signature;
  }

  /**
   * Each node is asked only once: a faucet that refuses is rate limiting, and a retry would use up
   * more of its quota.
   */
  private static Signature request(Rpc rpc, Node node, Address to, long lamports) {
    var params = List.of(to, lamports, Map.of("commitment", rpc.commitment()));
    try {
      return Signature.parse(node.call("requestAirdrop", params, Json::text));
    } catch (RpcNodeException fault) {
      throw ChainException.failed(
          "airdrop_failed",
          "The RPC node "
              + node
              + " "
              + fault.getMessage()
              + ". Check `wallet balance`, then ask for less or try later.");
    }
  }

  private static SendOutcome.Landed await(Rpc rpc, Node node, Signature signature)
      throws InterruptedException {
    while (true) {
      Optional<SendOutcome.Landed> landed =
          SignatureStatus.fetch(node, signature, false).landed(rpc.commitment());
      if (landed.isPresent()) {
        return landed.get();
      }
      Thread.sleep(rpc.pacing().poll().toMillis());
    }
  }
}
