package dev.ratectl.chain.admin;

import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.send.Draft;
import org.jspecify.annotations.Nullable;

/**
 * Who authorises a change, who pays its fees, and the reason for it.
 *
 * @param reason is stored on chain in a memo, which is public
 */
public record Actor(Signer authority, Signer feePayer, @Nullable String reason) {
  /** Returns an actor with one key that both signs and pays, and with no reason. */
  public static Actor of(Signer key) {
    return new Actor(key, key, null);
  }

  /** Returns a draft with these signers and this memo, but with no instructions yet. */
  public Draft emptyDraft() {
    return Draft.of(feePayer).signedBy(authority).withMemo(reason);
  }
}
