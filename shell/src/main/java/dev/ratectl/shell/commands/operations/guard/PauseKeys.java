package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.spec.CommandException;
import java.util.List;
import java.util.stream.Stream;

/** The keys with which a guard pauses the chain. They must sign while nobody is there. */
record PauseKeys(Signer authority, Signer feePayer) {
  static PauseKeys of(ChainConnection chain) {
    var keys = new PauseKeys(chain.signer(), chain.feePayer());
    chain.requireKeys(keys.authority(), keys.feePayer());
    if (ExternalSigner.anyNeedsApproval(List.of(keys.authority(), keys.feePayer()))) {
      throw CommandException.badInput(
          "A guard cannot use a Ledger, because it must pause while nobody is there to approve."
              + " Give the guardian's key file or exec:PATH, or add --dry-run to only get alerts.");
    }
    return keys;
  }

  void checkRole(GlobalConfig config) {
    Address key = authority.address();
    if (!key.equals(config.admin()) && !key.equals(config.guardian())) {
      throw CommandException.failed(
          "unauthorized",
          "Its key, %s, is neither the admin nor the guardian. Start the guard with one of their keys."
              .formatted(key));
    }
  }

  Actor actor(String reason) {
    return new Actor(authority, feePayer, reason);
  }

  /**
   * Has each signer program sign the pause, since permission to read a key is not permission to use
   * it. Without a blockhash, nobody can send the result.
   */
  void checkCanSign(Draft pause) {
    byte[] message = pause.compile(List.of(), Blockhash.NONE).bytes();
    for (ExternalSigner signer : external()) {
      signer.explain("To test the signer, the guard asks it to sign a pause that cannot be sent.");
      var unused = signer.sign(message);
    }
  }

  /** Finds credentials that have expired since the start, without signing. */
  void checkAvailable() {
    external().forEach(ExternalSigner::checkAvailable);
  }

  private List<ExternalSigner> external() {
    return Stream.of(authority, feePayer)
        .filter(ExternalSigner.class::isInstance)
        .map(ExternalSigner.class::cast)
        .distinct()
        .toList();
  }
}
