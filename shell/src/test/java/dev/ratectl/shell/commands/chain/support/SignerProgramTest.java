package dev.ratectl.shell.commands.chain.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Base64;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How {@code exec:PATH} is named and run. {@link ProgramSigningSystemTest} signs with it. */
class SignerProgramTest {
  private static final Keypair KEY = Keypair.generate();

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void startWithNoProfile() {
    cli = Cli.in(home);
  }

  @Test
  void aProfileStoresTheAbsolutePathWithoutRunningTheProgram() throws IOException {
    ScriptSigner signer = ScriptSigner.of(home, KEY);

    cli.run("profile add prod -k", "exec:" + Path.of("").toAbsolutePath().relativize(signer.path()))
        .exits(0);

    assertThat(signer.runs()).isEmpty();
    assertThat(cli.json("profile show").at("/settings/keypair").asString())
        .isEqualTo(signer.toString());
    assertThat(cli.run("wallet address").exits(0).out()).contains(KEY.toString());
  }

  @Test
  void aProgramThatIsGivenAsAKeyFileIsNotRunAndGetsAHint() {
    ScriptSigner signer = ScriptSigner.running(home, ":");

    assertThat(cli.run("wallet address -k", signer.path()).exits(64).err())
        .contains("write " + signer);
    assertThat(signer.runs()).isEmpty();
  }

  @Test
  void aTildeIsTheHomeFolderAndABareNameIsNotSearchedFor() {
    assertThat(cli.run("wallet address -k exec:~/no-such-signer").exits(64).err())
        .contains("no program at " + Path.of(System.getenv("HOME"), "no-such-signer"));
    assertThat(cli.with("PATH", "/bin:/usr/bin").run("wallet address -k exec:true").exits(64).err())
        .contains("no program at " + Path.of("true").toAbsolutePath());
  }

  @Test
  void theProgramGetsTheVariablesOfTheSession() {
    ScriptSigner signer = ScriptSigner.running(home, "echo $KEY_ID");

    assertThat(
            cli.with("KEY_ID", KEY)
                .with("RATECTL_KEYPAIR", signer)
                .run("wallet address")
                .exits(0)
                .out())
        .contains(KEY.toString());
  }

  @Test
  void aPublicKeyInPemMustBeEd25519() throws GeneralSecurityException {
    byte[] der = publicKey("Ed25519");
    Address address = Address.of(Arrays.copyOfRange(der, der.length - Address.SIZE, der.length));

    assertThat(address(printingPem(der)).exits(0).out()).contains(address.toString());
    assertThat(address(printingPem(publicKey("X25519"))).exits(1).err())
        .contains("a key of another type");
    assertThat(address(printingPem(publicKey("EC"))).exits(1).err())
        .contains("a key of another type");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true | it printed nothing",
        "echo hunter2 | it printed something else",
        "echo -----BEGIN PRIVATE KEY----- hunter2 | looks like a secret key",
        "echo hunter2; exit 3 | exited with code 3",
        "yes hunter2 | more than 16 KiB"
      })
  void aWrongAnswerIsExplainedAndNeverQuoted(String commands, String explanation) {
    assertThat(address(commands).exits(1).err()).contains(explanation).doesNotContain("hunter2");
  }

  @Test
  void standardErrorIsShownEscapedAndCannotFillItsPipe() {
    Cli.Run run =
        address("printf 'log in\\033[2J\\n' >&2; yes chatter | head -n 50000 >&2; echo " + KEY);

    assertThat(run.exits(0).err())
        .contains("log in", "is not shown")
        .doesNotContain("\033")
        .hasSizeLessThan(200_000);
    assertThat(run.out()).contains(KEY.toString());
  }

  @Test
  void aTimeoutEndsTheProgramAndItsChildrenEvenIfTheyIgnoreSigterm() throws Exception {
    ScriptSigner signer =
        ScriptSigner.running(home, "trap '' TERM; sleep 600 & echo $$ $! >&2; wait");

    String err = cli.run("wallet address --timeout 1s -k", signer).exits(1).err();

    assertThat(err).contains("did not answer `public-key` within 1s");
    String pids = err.lines().findFirst().orElseThrow().replaceFirst(".*: ", "");
    for (String pid : pids.split(" ", -1)) {
      assertEnds(pid);
    }
  }

  @Test
  void anAgentThatTheProgramLeavesRunningDoesNotHoldUpTheCommand() throws IOException {
    Path pid = home.resolve("pid");
    try {
      address("sleep 600 & echo $! >'" + pid + "'; echo " + KEY).exits(0);
    } finally {
      ProcessHandle.of(Long.parseLong(Files.readString(pid).strip())).orElseThrow().destroy();
    }
  }

  @Test
  void aFileThatCannotRunByItselfIsNotGivenToAShell() throws IOException {
    ScriptSigner signer = ScriptSigner.running(home, "");

    Files.writeString(signer.path(), "echo " + KEY);
    assertThat(cli.run("wallet address -k", signer).exits(64).err())
        .contains("names no interpreter");
    Files.writeString(signer.path(), "#!/bin/sh\r\necho " + KEY);
    assertThat(cli.run("wallet address -k", signer).exits(1).err()).contains("Unix line endings");
    assertThat(signer.path().toFile().setExecutable(false)).isTrue();
    assertThat(cli.run("wallet address -k", signer).exits(64).err()).contains("chmod +x");
  }

  @Test
  void onlyAnOptionAVariableOrAProfileCanNameAProgram() throws IOException {
    ScriptSigner signer = ScriptSigner.of(home, KEY);
    Path file = Files.writeString(home.resolve("key.json"), signer.toString());
    Path folder = Files.createDirectories(home.resolve(".config/solana/cli"));
    Files.writeString(folder.resolve("config.yml"), "keypair_path: \"" + signer + "\"\n");

    assertThat(cli.run("wallet address").exits(64).err()).contains("cannot name a signer program");
    cli.run("wallet address -k", file).exits(64);
    cli.reading(signer.toString()).run("wallet address -k -").exits(64);
    cli.with("KEY", signer).run("wallet address -k env:KEY").exits(64);
    cli.run("wallet balance", signer).exits(64);
    for (String command :
        new String[] {"chain guardian set", "chain admin propose", "program set-authority"}) {
      assertThat(cli.run(command, signer).exits(64).err()).contains("was not run");
    }
    assertThat(signer.runs()).isEmpty();
  }

  @Test
  void aKeyFileWhoseNameBeginsWithExecIsStillRead() throws Exception {
    KeyFiles.write(KEY, home.resolve("exec:key"));

    Process process =
        cli.asProcess("wallet", "address", "-k", "exec:key").directory(home.toFile()).start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains(KEY.toString());
    assertThat(process.waitFor()).isZero();
  }

  private Cli.Run address(String commands) {
    return cli.run("wallet address -k", ScriptSigner.running(home, commands));
  }

  /** Where nothing reaps orphans, a dead process stays listed, but has no command any more. */
  private static void assertEnds(String pid) throws InterruptedException {
    for (int i = 0; i < 500 && isRunning(pid); i++) {
      TimeUnit.MILLISECONDS.sleep(20);
    }
    assertThat(isRunning(pid)).isFalse();
  }

  private static boolean isRunning(String pid) {
    return ProcessHandle.of(Long.parseLong(pid))
        .flatMap(found -> found.info().command())
        .isPresent();
  }

  private static byte[] publicKey(String algorithm) throws GeneralSecurityException {
    return KeyPairGenerator.getInstance(algorithm).generateKeyPair().getPublic().getEncoded();
  }

  private static String printingPem(byte[] der) {
    return "echo '-----BEGIN PUBLIC KEY-----\r\n%s\r\n-----END PUBLIC KEY-----'"
        .formatted(Base64.getMimeEncoder().encodeToString(der));
  }
}
