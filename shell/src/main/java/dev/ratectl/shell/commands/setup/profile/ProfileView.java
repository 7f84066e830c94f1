package dev.ratectl.shell.commands.setup.profile;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.RpcHeader;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A profile for display, with passwords and API keys masked. */
record ProfileView(
    String name,
    boolean current,
    @JsonProperty("protected") boolean isProtected,
    @Nullable String genesisHash,
    Map<String, String> settings)
    implements CommandResult {

  static ProfileView of(Profile profile, boolean current) {
    Map<String, String> settings = new LinkedHashMap<>();
    profile
        .settings()
        .forEach(
            (setting, value) ->
                settings.put(
                    setting.option().name(),
                    setting == Setting.RPC_HEADER
                        ? RpcHeader.describe(value)
                        : SecretMasker.hideInUris(value)));

    for (Setting key : List.of(Setting.KEYPAIR, Setting.FEE_PAYER)) {
      // Release 1.0.0 saved a seed phrase as if it were the name of a file.
      if (KeySource.isSeedPhrase(profile.settings().getOrDefault(key, ""))) {
        settings.put(
            key.option().name(),
            "*** (a seed phrase: erase it with `profile set %s --unset %s`)"
                .formatted(profile.name(), key.option().name()));
      }
    }
    return new ProfileView(
        profile.name(), current, profile.isProtected(), profile.genesisHash(), settings);
  }

  @Override
  public void describe(TextOutput text) {
    text.field("profile", Style.STRONG.of(name), current ? " (current)" : "");
    settings.forEach(text::field);
    if (genesisHash != null) {
      text.field("genesis-hash", genesisHash);
    }
    text.field(
        "protected", isProtected ? "yes: every change except a pause needs confirmation" : "no");
  }
}
