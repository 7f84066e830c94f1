package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/** A signer program that records how it is run. Its string form is its key source. */
public record ScriptSigner(Path path) {
  private static final String SIGN_WITH_NODE =
      """
      node -e '
        const fs = require("fs"), crypto = require("crypto");
        const seed = Buffer.from(JSON.parse(fs.readFileSync(process.argv[1]))).subarray(0, 32);
        const der = Buffer.concat([Buffer.from("302e020100300506032b657004220420", "hex"), seed]);
        const key = crypto.createPrivateKey({ key: der, format: "der", type: "pkcs8" });
        const signature = crypto.sign(null, fs.readFileSync(0), key).toString("base64");
        console.log(signature.slice(0, 76) + "\\r\\n" + signature.slice(76));
      ' "$0.json"
      """;

  /** A signer that works. Its name would not survive a shell. */
  public static ScriptSigner of(Path folder, Keypair key) {
    return of(folder, key, ":");
  }

  /** A signer that runs these shell commands before it signs. */
  public static ScriptSigner of(Path folder, Keypair key, String beforeSigning) {
    ScriptSigner signer =
        running(
            folder,
            "if [ $1 = public-key ]; then echo %s; exit; fi\n%s\n%s"
                .formatted(key, beforeSigning, SIGN_WITH_NODE));
    KeyFiles.write(key, Path.of(signer.path + ".json"));
    return signer;
  }

  /** A program that runs these shell commands, whatever it is asked. */
  public static ScriptSigner running(Path folder, String commands) {
    try {
      Path path = Files.createTempFile(folder, "my signer;$(x)", "");
      Files.createFile(Path.of(path + ".log"));
      Files.writeString(
          path,
          "#!/bin/sh\nexport PATH='%s'\necho \"$*\" >>\"$0.log\"\n%s\n"
              .formatted(System.getenv("PATH"), commands));
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
      return new ScriptSigner(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The arguments of each run so far. */
  public List<String> runs() {
    try {
      return Files.readAllLines(Path.of(path + ".log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return "exec:" + path;
  }
}
