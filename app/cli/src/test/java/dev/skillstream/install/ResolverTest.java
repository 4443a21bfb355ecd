package dev.skillstream.install;

import static dev.skillstream.testbed.Person.mention;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.RemoteStore;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** From one lock to the next, without any folder. */
class ResolverTest {
  private static final List<String> CLAUDE = List.of("claude");

  private final CliUser me = CliServer.SQLITE.newUser();
  private final RemoteStore store =
      new RemoteStore(new Api(new Credentials(me.http().url(), me.http().token())));
  private final String base = me.skill("base", "One");
  private final String root = me.skill("root", mention(base));
  private Lock lock = new Lock(List.of(), new TreeMap<>());

  @BeforeEach
  void pinTheRoot() {
    resolve(resolver -> resolver.add(root, null, CLAUDE, false));
  }

  private Resolver.Resolution resolve(Consumer<Resolver> request) {
    Resolver resolver = new Resolver(store, lock);
    request.accept(resolver);
    Resolver.Resolution resolution = resolver.finish();
    lock = resolution.lock();
    return resolution;
  }

  private Lock.Pin pin(String folder) {
    return requireNonNull(lock.skills().get(folder), folder);
  }

  @Test
  void aNeededSkillComesAndGoesWithTheOneThatWasRequested() {
    assertThat(pin("root").requested()).isTrue();
    assertThat(pin("base").requested()).isFalse();
    assertThat(resolve(resolver -> resolver.remove(base, List.of())).reasons())
        .containsEntry(base, "another skill still needs it");
    assertThat(lock.skills()).containsOnlyKeys("base", "root");
    resolve(resolver -> resolver.remove(root, List.of()));
    assertThat(lock.skills()).isEmpty();
  }

  @Test
  void aNeededSkillIsForEveryAgentThatNeedsIt() {
    assertThat(lock.lockfileVersion()).isOne();
    String other = me.skill("other", mention(base));
    resolve(resolver -> resolver.add(other, null, List.of("codex"), false));
    assertThat(lock.agentsOf(pin("root"))).isEqualTo(CLAUDE);
    assertThat(lock.agentsOf(pin("base"))).containsExactly("claude", "codex");
    assertThat(lock.lockfileVersion()).isEqualTo(2);
  }

  @Test
  void anOldVersionDoesNotTakeAPinnedSkillBackWithIt() {
    me.update(root, "skillMarkdown", "Now " + mention(base));
    me.update(base, "skillMarkdown", "Two");
    resolve(resolver -> resolver.update(List.of()));
    resolve(resolver -> resolver.add(root, 1, CLAUDE, false));
    assertThat(pin("root").version()).isOne();
    assertThat(pin("base").version()).isEqualTo(2);
  }

  @Test
  void aRenameClearsTheDigestOfTheSkillThatLinksToIt() {
    lock.skills().replaceAll((folder, pin) -> pin.withDigest("sha256:known"));
    resolve(resolver -> {});
    assertThat(pin("root").digest()).isEqualTo("sha256:known");
    me.update(base, "slug", "ground");
    resolve(resolver -> resolver.update(List.of(base)));
    assertThat(lock.skills()).containsOnlyKeys("ground", "root");
    assertThat(pin("root").digest()).isEmpty();
  }

  @Test
  void aDeletedSkillStaysPinnedUntilANamesakeIsRequested() {
    me.delete(root);
    assertThat(resolve(resolver -> resolver.update(List.of())).lost())
        .containsOnlyKeys("personal/root");
    assertThat(pin("root").id()).isEqualTo(root);
    String anew = me.skill("root", "");
    resolve(resolver -> resolver.add(anew, null, CLAUDE, false));
    assertThat(lock.skills()).containsOnlyKeys("root");
    assertThat(pin("root").id()).isEqualTo(anew);
  }
}
