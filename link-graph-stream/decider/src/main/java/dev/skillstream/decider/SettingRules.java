package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.VaultSettingSet;
import dev.skillstream.fact.VaultSettingChanged;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.VaultSetting;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Changes a setting of a vault. */
record SettingRules(PendingDecision pending) {
  void decide(VaultSettingSet change, int position) {
    VaultSetting setting = VaultSetting.named(change.getName()).orElse(null);
    if (setting == null) {
      pending.problems.invalid(
          "name",
          "a vault has no setting "
              + Problems.quote(change.getName())
              + "; it has "
              + Stream.of(VaultSetting.values())
                  .map(VaultSetting::word)
                  .collect(Collectors.joining(", ")));
    } else if (!setting.choices().contains(change.getValue())) {
      pending.problems.invalid(
          "value", setting.word() + " must be " + String.join(" or ", setting.choices()));
    } else if (setting == VaultSetting.REVIEW
        && change.getValue().equals(VaultSetting.REQUIRED)
        && requireNonNull(pending.state.vault()).getType() != VaultType.ENTERPRISE) {
      pending.problems.invalid(
          "value",
          "a personal vault has nobody else who could approve; give an agent a propose-only token"
              + " instead");
    } else if (!pending.state.setting(setting).equals(change.getValue())) {
      pending.establish(new VaultSettingChanged(setting.word(), change.getValue()));
    }
  }
}
