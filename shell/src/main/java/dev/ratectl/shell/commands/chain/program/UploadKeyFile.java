package dev.ratectl.shell.commands.chain.program;

import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Keeps the key that signs the writes of an upload in place of a Ledger. It is on disk before it
 * holds anything, so that no crash can strand a buffer's deposit.
 */
final class UploadKeyFile {
  private UploadKeyFile() {}

  /** An existing key is used with any signer, because it may hold an interrupted upload. */
  static DeployerKeys addIfPresent(Invocation call, DeployerKeys keys) {
    Path file = path(call, keys);
    return Files.exists(file)
        ? new DeployerKeys(keys.authority(), keys.payer(), KeyFiles.read(file))
        : keys;
  }

  /**
   * Like {@link #addIfPresent}, and creates the key if a person would have to approve each write.
   */
  static DeployerKeys addIfNeeded(Invocation call, DeployerKeys keys) {
    Path file = path(call, keys);
    if (Files.exists(file)
        || !ExternalSigner.anyNeedsApproval(List.of(keys.authority(), keys.payer()))) {
      return addIfPresent(call, keys);
    }
    Keypair key = Keypair.generate();
    if (!call.isDryRun()) {
      KeyFiles.write(key, file);
    }
    return new DeployerKeys(keys.authority(), keys.payer(), key);
  }

  static void explain(Invocation call, DeployerKeys keys) {
    call.console()
        .note(
            "The upload key "
                + keys.uploadKey()
                + " signs the many writes, so that they need no approval. It has no power over the"
                + " program, but it holds the buffer's deposit until the upload ends, so keep "
                + path(call, keys)
                + ".");
  }

  private static Path path(Invocation call, DeployerKeys keys) {
    Path folder = new RatectlHome(call.session().variables()).state().resolve("upload-keys");
    return folder.resolve(keys.authority().address() + ".json");
  }
}
