package dev.ratectl.shell.framework.settings;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.rules.mongo.MongoUriSyntax;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.redis.RedisUriSyntax;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * One setting of a target. Each is a global option, an environment variable and a key in a profile.
 */
public enum Setting {
  URL(
      "Solana cluster",
      Option.of(
              "url",
              "URL",
              checkedBy(Endpoint::parseList)
                  .withChoices("mainnet-beta", "devnet", "testnet", "localhost"),
              "Comma-separated RPC URLs, or a cluster name such as devnet")
          .letter('u')),
  /** Its value is all of its headers, one on each line. */
  // A method reference would load RpcHeader for every command.
  RPC_HEADER(
      "RPC header",
      Option.of(
              "rpc-header",
              "HEADER",
              checkedBy(text -> RpcHeader.parse(text)),
              "'Name: value' for the first node, or 'NODE=Name: value' for another, by host or position")
          .repeatable()),
  KEYPAIR(
      "key",
      Option.of(
              "keypair",
              "KEY",
              KeyOptions.SOURCE,
              "The signer: a key file, -, env:NAME, exec:PATH or usb://ledger")
          .letter('k')),
  FEE_PAYER(
      "fee payer",
      Option.of("fee-payer", "KEY", KeyOptions.SOURCE, "Who pays fees, if not the signer")),
  PROGRAM_ID(
      "rate-limiter program",
      Option.of("program-id", "ADDRESS", checkedBy(Address::parse), "The rate-limiter program")),
  LIMITER_PROGRAM_ID(
      "owner-limiter program",
      Option.of(
          "limiter-program-id", "ADDRESS", checkedBy(Address::parse), "The owner-limiter program")),
  COMMITMENT(
      "commitment",
      Option.of(
          "commitment",
          "LEVEL",
          checkedBy(Commitment::parse).withChoices("processed", "confirmed", "finalized"),
          "processed, confirmed (the default) or finalized")),
  REDIS(
      "Redis",
      Option.of(
          "redis",
          "URI",
          ValueType.of(RedisUriSyntax::check),
          "Redis: standalone, TLS, Sentinel or Cluster")),
  MONGO(
      "MongoDB",
      Option.of(
          "mongo", "URI", ValueType.of(MongoUriSyntax::check), "A MongoDB connection string")),
  NAMESPACE(
      "namespace",
      Option.of(
          "namespace",
          "NAME",
          ValueType.of(PlaneSettings::checkNamespace),
          "Separates services that share stores (default: default)"));

  /** Selects the profile that supplies the other settings. */
  public static final Option<String> PROFILE =
      Option.of("profile", "NAME", Profile.NAME, "The profile to use, or none").letter('p');

  private final String noun;

  @SuppressWarnings("ImmutableEnumChecker") // Its parser and its choices never change.
  private final Option<String> option;

  Setting(String noun, Option<String> option) {
    this.noun = noun;
    this.option = option;
  }

  public static List<Option<?>> options() {
    List<Option<?>> options = new ArrayList<>(List.of(PROFILE));
    for (Setting setting : values()) {
      options.add(setting.option);
    }
    return options;
  }

  public Option<String> option() {
    return option;
  }

  String noun() {
    return noun;
  }

  /** A value that a library validates, but that is kept as the text that was typed. */
  private static ValueType<String> checkedBy(Consumer<String> check) {
    return ValueType.of(
        text -> {
          check.accept(text);
          return text;
        });
  }
}
