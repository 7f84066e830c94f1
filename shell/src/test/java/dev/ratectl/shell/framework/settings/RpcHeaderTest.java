package dev.ratectl.shell.framework.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RpcHeaderTest {
  private static final String KEY = "pLanted9Secret7";
  private static final String HEADER = "X-Key: " + KEY;

  private final FaultyProxy first = new FaultyProxy(SharedSandbox.get("rpcUrl"), Call::forward);
  private final FaultyProxy second = new FaultyProxy(SharedSandbox.get("rpcUrl"), Call::forward);
  private final String both = first.url() + "," + second.url();

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void newHome() {
    cli = Cli.in(home).with("RATECTL_PROGRAM_ID", SharedSandbox.get("programId"));
  }

  @AfterEach
  void closeNodes() {
    first.close();
    second.close();
  }

  @Test
  void aHeaderGoesToTheFirstNodeUnlessItNamesAnother() {
    String host = second.url().replace("http://", "");
    cli.run(
            "chain show -u " + both,
            "--rpc-header=" + HEADER,
            "--rpc-header=2=X-Position: a:b=c",
            "--rpc-header=" + host + "=X-Host: h",
            "--rpc-header=" + second.url() + "=X-Origin:o")
        .exits(0);

    assertThat(seen(first, "X-Key")).containsExactly(KEY);
    assertThat(seen(second, "X-Key")).containsExactly("");
    assertThat(seen(second, "X-Position")).containsExactly("a:b=c");
    assertThat(seen(second, "X-Host")).containsExactly("h");
    assertThat(seen(second, "X-Origin")).containsExactly("o");
    for (String name : List.of("X-Position", "X-Host", "X-Origin")) {
      assertThat(seen(first, name)).containsExactly("");
    }
  }

  @Test
  void aVariableAndAScriptsOptionsHoldSeveralHeaders() {
    cli.with("RATECTL_RPC_HEADER", HEADER + "\r\n2=X-Key: other\n")
        .run("chain show -u " + both)
        .exits(0);
    cli.reading("chain show")
        .run("run - -u " + both, "--rpc-header", HEADER, "--rpc-header", "2=X-Key: other")
        .exits(0);

    assertThat(seen(first, "X-Key")).containsExactly(KEY);
    assertThat(seen(second, "X-Key")).containsExactly("other");
  }

  @Test
  void aProfileKeepsItsHeadersPrivatelyAndEveryCommandSendsThem() {
    Cli.Run added =
        cli.run(
                "profile add prod -u " + both,
                "--rpc-header",
                HEADER,
                "--rpc-header",
                "2=X-Key: k_")
            .exits(0);
    cli.run("chain show").exits(0);
    cli.run("doctor");

    assertThat(seen(first, "X-Key")).containsExactly(KEY);
    assertThat(seen(second, "X-Key")).containsExactly("k_");
    assertThat(added.out()).contains("X-Key: ***, 2=X-Key: ***").doesNotContain(KEY);
    assertThat(cli.json("profile list").toString())
        .contains("X-Key: ***")
        .doesNotContain(KEY, "k_");
  }

  @Test
  void onlyAProfileWithHeadersNeedsTheNewFormat() {
    cli.run("profile add plain -u " + both).exits(0);
    cli.run("profile add keyed -u " + both, "--rpc-header", HEADER).exits(0);

    assertThat(home.resolve("ratectl/profiles/plain.profile")).content().startsWith("version = 1");
    assertThat(home.resolve("ratectl/profiles/keyed.profile"))
        .content()
        .startsWith("version = 2")
        .contains("rpc-header.1 = " + HEADER);
  }

  @Test
  void aHeaderStaysWithTheUrlThatItWasSetBeside() {
    Cli variables = cli.with("RATECTL_URL", first.url()).with("RATECTL_RPC_HEADER", HEADER);
    variables.run("chain show -u " + second.url()).exits(0);
    variables.reading("chain show").run("run - -u " + second.url()).exits(0);
    variables.run("profile add other -u " + second.url()).exits(0);
    cli.run("profile add prod -u " + first.url(), "--rpc-header", HEADER).exits(0);
    cli.run("chain show -p prod -u " + second.url()).exits(0);
    cli.with("RATECTL_URL", second.url()).run("chain show -p prod").exits(0);
    cli.run("chain show -p prod -u " + second.url() + "," + first.url()).exits(0);

    assertThat(seen(first, "X-Key")).containsExactly(KEY);
    assertThat(seen(second, "X-Key")).containsExactly("");

    cli.run("chain show -p prod -u " + first.url() + "/another-customer").exits(0);
    assertThat(seen(first, "X-Key")).containsExactly(KEY, "");
  }

  @Test
  void aMistakeIsRefusedBeforeAnyRequestWithoutShowingTheKey() {
    for (String words :
        List.of(
            "--rpc-header KEY",
            "--rpc-header X-Key: KEY",
            "--rpc-header X-Key KEY",
            "--rpc-header X-Key:Bearer KEY",
            "--rpc-header 'X-Key=KEY'",
            "--rpc-heder 'X-Key: KEY'",
            "--rpc-header 'X-Key: KEY\r\nX-Other: 1'",
            "--rpc-header 'X-Key: KEY\nX-Other: 1'",
            "--rpc-header 'Host: KEY'",
            "--rpc-header 'X-Key: ***'",
            "--rpc-header '3=X-Key: KEY'",
            "--rpc-header '2:X-Key: KEY'",
            "--rpc-header '127.0.0.1=X-Key: KEY'",
            "--rpc-header 'https://two.invalid/v2=X-Key: KEY'",
            "--rpc-header 'X-Key: KEY' --rpc-header 'x-key: KEY2'")) {
      for (String command : List.of("chain show -v -u ", "profile add prod -u ")) {
        Cli.Run run = cli.run(command + both + " " + words.replace("KEY", KEY)).exits(64);
        assertThat(run.out() + run.err()).as(words).doesNotContain(KEY);
      }
    }
    assertThat(cli.run("profile add prod --rpc-header", HEADER).exits(64).err())
        .contains("Add --url");
    assertThat(first.calls()).isEmpty();
    assertThat(home.resolve("ratectl/profiles/prod.profile")).doesNotExist();
  }

  @Test
  void aKeyThatTheNodeEchoesIsMasked() {
    try (var node = new FaultyProxy(first.url(), call -> Reply.error(401, "bad key " + KEY))) {
      Cli.Run run =
          cli.run("chain show -v -u " + node.url(), "--rpc-header", "Authorization: Bearer " + KEY)
              .exits(1);

      assertThat(run.err()).contains("bad key ***").doesNotContain(KEY);
    }
  }

  @Test
  void everyCommandUsesTheProxyInTheVariables() {
    Cli proxied = cli.with("HTTP_PROXY", first.url());

    assertThat(
            proxied.json("profile add prod -u http://node.invalid").get("genesisHash").isString())
        .isTrue();
    proxied.run("chain show").exits(0);
    assertThat(proxied.run("doctor").out())
        .contains("node.invalid")
        .doesNotContain("cannot be reached");
    assertThat(first.calls()).allMatch(call -> call.target().getHost().equals("node.invalid"));
  }

  /** The distinct values of a header in a node's requests, with "" for a request without it. */
  private static List<String> seen(FaultyProxy node, String header) {
    return node.calls().stream().map(call -> call.header(header)).distinct().toList();
  }
}
