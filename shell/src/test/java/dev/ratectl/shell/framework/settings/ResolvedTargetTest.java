package dev.ratectl.shell.framework.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResolvedTargetTest {
  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void newHome() {
    cli = Cli.in(home);
  }

  @Test
  void precedenceIsOptionThenVariableThenProfileThenSolanaCli() throws IOException {
    String option = newWallet("option");
    String variable = newWallet("variable");
    String profile = newWallet("profile");
    String config = newWallet("config");

    writeSolanaConfig("keypair_path: " + home.resolve("config"));
    assertThat(address(cli, "")).isEqualTo(config);
    cli.run("profile add mine -k", home.resolve("profile")).exits(0);
    assertThat(address(cli, "")).isEqualTo(profile);
    assertThat(address(cli, "-p none")).isEqualTo(config);
    Cli withVariable = cli.with("RATECTL_KEYPAIR", home.resolve("variable"));
    assertThat(address(withVariable, "")).isEqualTo(variable);
    assertThat(address(withVariable, "-k " + home.resolve("option"))).isEqualTo(option);
  }

  @Test
  void theSolanaCliGivesTheNodeAndNamesForAddresses() throws IOException {
    String admin = SharedSandbox.CLI.json("wallet address").get("address").asString();
    writeSolanaConfig(
        """
        ---
        json_rpc_url: %s
        websocket_url: ''
        address_labels:
          11111111111111111111111111111111: System Program
          %s: "Ops \\e[31m"
        commitment: confirmed
        """
            .formatted(SharedSandbox.get("rpcUrl"), admin));
    String show = "chain show --program-id " + SharedSandbox.get("programId");

    assertThat(cli.run(show).exits(0).out()).contains(admin + " (Ops \\u001b[31m)");
    assertThat(cli.json(show).get("admin").asString()).isEqualTo(admin);
  }

  @Test
  void aBrokenSolanaConfigOrStoreSettingDoesNotStopAChainCommand() throws IOException {
    writeSolanaConfig("json_rpc_url: [");

    Cli.Run run =
        SharedSandbox.seenFrom(home)
            .with("RATECTL_REDIS", "nonsense")
            .run("pause --dry-run")
            .exits(0);

    assertThat(run.err()).contains("config.yml cannot be read as YAML");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "# nothing yet", "---", "commitment:\naddress_labels:", "commitment: null"})
  void whatASolanaConfigLeavesEmptyIsUnset(String yaml) throws IOException {
    writeSolanaConfig(yaml);

    assertThat(SharedSandbox.seenFrom(home).run("pause --dry-run").exits(0).err())
        .doesNotContain("warning");
  }

  @Test
  void noClusterAndNoProgramIsAssumed() {
    assertThat(cli.run("chain show").exits(64).err()).contains("--url", "RATECTL_URL");
    assertThat(cli.run("chain show -u", SharedSandbox.get("rpcUrl")).exits(64).err())
        .contains("--program-id");
  }

  @Test
  void withoutItsOwnHomeItUsesTheXdgFolders() {
    RatectlHome xdg =
        new RatectlHome(Map.of("HOME", "/u", "XDG_CONFIG_HOME", "/c", "XDG_DATA_HOME", "relative"));

    assertThat(xdg.profiles()).hasToString("/c/ratectl/profiles");
    assertThat(xdg.sandbox()).hasToString("/u/.local/share/ratectl/sandbox");
    assertThat(xdg.state()).hasToString("/u/.local/state/ratectl");
  }

  @Test
  void theSandboxShowsLabelsTooFromAConfigurationAnywhere() throws IOException {
    String admin = SharedSandbox.CLI.json("wallet address").get("address").asString();
    Path config =
        Files.writeString(home.resolve("other.yml"), "address_labels: {" + admin + ": Ops}");

    assertThat(
            SharedSandbox.CLI
                .with(RatectlHome.SOLANA_CONFIG, config)
                .run("chain show")
                .exits(0)
                .out())
        .contains(admin + " (Ops)");
  }

  private String newWallet(String name) {
    return cli.json("wallet new", home.resolve(name)).get("address").asString();
  }

  private static String address(Cli cli, String options) {
    return cli.run("wallet address " + options).exits(0).out().strip();
  }

  private void writeSolanaConfig(String yaml) throws IOException {
    Path folder = Files.createDirectories(home.resolve(".config/solana/cli"));
    Files.writeString(folder.resolve("config.yml"), yaml);
  }
}
