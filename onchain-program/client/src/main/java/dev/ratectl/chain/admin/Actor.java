package dev.ratectl.chain.admin;

import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.send.Draft;
import org.jspecify.annotations.Nullable;

/**
 * Who acts, who pays, and why.
 *
 * @param reason goes into a memo, which is public
 */
public record Actor(Signer authority, Signer feePayer, @Nullable String reason) {
  /** One key that signs and pays, and gives no reason. */
  public static Actor of(Signer key) {
    return new Actor(key, key, null);
  }

  /** A transaction with these signers and this memo, and no instruction yet. */
  public Draft emptyDraft() {
    return Draft.of(feePayer).signedBy(authority).withMemo(reason);
  }
}
