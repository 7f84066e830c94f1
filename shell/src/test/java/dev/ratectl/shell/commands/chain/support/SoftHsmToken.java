package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.shell.Bash;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.Map;

/**
 * A new SoftHSM token that holds one Ed25519 key, with the variables that the example signer needs.
 */
public record SoftHsmToken(Map<String, String> variables) {
  public static final String SIGNER =
      "exec:" + Cli.checkout().resolve("onchain-program/examples/signers/pkcs11");

  public static SoftHsmToken in(Path folder) {
    Map<String, String> variables =
        Map.of(
            "PATH", System.getenv("PATH"),
            "SOFTHSM2_CONF", folder.resolve("softhsm.conf").toString(),
            "PKCS11_MODULE", "/usr/lib/softhsm/libsofthsm2.so",
            "PKCS11_TOKEN", "ratectl",
            "PKCS11_KEY_ID", "01",
            "PKCS11_PIN", "1234");
    new Bash(folder, variables)
        .run(
            """
        mkdir tokens
        echo "directories.tokendir = $PWD/tokens" >"$SOFTHSM2_CONF"
        softhsm2-util --init-token --free --label "$PKCS11_TOKEN" --pin "$PKCS11_PIN" --so-pin 5678
        pkcs11-tool --module "$PKCS11_MODULE" --token-label "$PKCS11_TOKEN" --login --pin env:PKCS11_PIN \\
          --keypairgen --key-type EC:edwards25519 --id "$PKCS11_KEY_ID"
        """)
        .exits(0);
    return new SoftHsmToken(variables);
  }

  public Cli signingFor(Cli cli) {
    Cli signing = cli.with("RATECTL_KEYPAIR", SIGNER);
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      signing = signing.with(variable.getKey(), variable.getValue());
    }
    return signing;
  }
}
