package dev.ratectl.shell.commands.chain.program;

import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Keeps the key that signs the writes of an upload in place of a Ledger. It is on disk before it
 * holds anything, so that no crash can strand a buffer's deposit.
 */
final class UploadKeyFile {
  private UploadKeyFile() {}

  /** An existing key is used with any signer, because it may hold an interrupted upload. */
  static DeployerKeys addIfNeeded(Invocation call, DeployerKeys keys) {
    Path folder = new RatectlHome(call.session().variables()).state().resolve("upload-keys");
    Path file = folder.resolve(keys.authority().address() + ".json");
    Keypair key;
    if (Files.exists(file)) {
      key = KeyFiles.read(file);
    } else if (needsApproval(keys.authority()) || needsApproval(keys.payer())) {
      key = Keypair.generate();
      if (!call.isDryRun()) {
        KeyFiles.write(key, file);
      }
    } else {
      return keys;
    }
    call.console()
        .note(
            "Uploads are signed by the key "
                + key
                + ", so that their many writes need no approval. It has no power over the program, and is kept in "
                + folder
                + ".");
    return new DeployerKeys(keys.authority(), keys.payer(), key);
  }

  private static boolean needsApproval(Signer signer) {
    return signer instanceof ExternalSigner external && external.needsApproval();
  }
}
