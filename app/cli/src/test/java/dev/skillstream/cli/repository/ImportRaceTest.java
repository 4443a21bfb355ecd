package dev.skillstream.cli.repository;

import static dev.skillstream.testbed.GitRepo.skill;
import static dev.skillstream.testbed.Person.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.git.Repository;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.transfer.GitImporter;
import dev.skillstream.transfer.GitSummary;
import dev.skillstream.transfer.Importer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Imports that someone else's write gets ahead of, at the worst moment. */
@ParameterizedClass
@EnumSource(CliServer.class)
class ImportRaceTest {
  private final CliUser me;
  private final Api api;
  private final RemoteStore real;
  private final ByteArrayOutputStream said = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(said, true, UTF_8);
  private final Terminal terminal =
      new Terminal(System.getenv(), InputStream.nullInputStream(), out, out, false);

  @TempDir Path work;

  ImportRaceTest(CliServer backend) {
    me = backend.newUser();
    api = new Api(new Credentials(me.http().url(), me.http().token()));
    real = new RemoteStore(api);
  }

  /** The store, where something happens just before each write. It is given that write. */
  private SkillStore beforeEachWrite(Consumer<ImportMessages.Import> other) {
    return (SkillStore)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {SkillStore.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("writeTogether")) {
                other.accept((ImportMessages.Import) arguments[1]);
              }
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  @Test
  void aPlainImportDoesNotOverwriteAnEditMadeMeanwhile() throws IOException {
    Folders.write(
        work, "alpha/SKILL.md", skill("alpha", "a", ""), "beta/SKILL.md", skill("beta", "b", ""));
    me.cli("import", work).ok();
    Folders.write(
        work, "beta/SKILL.md", skill("beta", "b", "From the folder"), "alpha/more.md", "More");
    SkillStore racing = beforeEachWrite(write -> me.update("beta", "skillMarkdown", "Meanwhile"));

    assertThat(new Importer(racing, terminal, "personal", false).run(work, false).summary())
        .isEqualTo("1 failed, 1 updated");
    assertThat(said.toString(UTF_8)).contains("changed in the store");
    assertThat(me.cli("get", "beta", "--raw").ok().out()).isEqualTo("Meanwhile");
  }

  @Test
  void aGitImportThatLosesEveryCommitToAnotherStillSucceeds() throws IOException {
    GitRepo repo = new GitRepo(work);
    for (int n = 0; n < 25; n++) {
      repo.commit("Edit " + n, "beta/SKILL.md", skill("beta", "b", "Count " + n));
    }
    SkillStore racing =
        beforeEachWrite(
            write -> {
              if (write.source() != null) {
                real.writeTogether("personal", write, false);
              }
            });

    new GitImporter(
            racing,
            terminal,
            "personal",
            new Repository(work, terminal.environment()),
            GitImporter.Options.USUAL,
            new GitSummary(terminal))
        .run(
            () ->
                api.items(
                    Address.of("vaults", "personal", "repositories"),
                    ImportMessages.Followed.class));

    assertThat(texts(me.cli("history", "beta", "--json").json(), "/source/commit"))
        .isEqualTo(repo.commits);
  }

  @Test
  void aCommitThatAnotherImportBringsBetweenTwoReadsIsNoEditInTheStore() throws IOException {
    GitRepo repo = new GitRepo(work);
    repo.commit("First", "beta/SKILL.md", skill("beta", "b", "One"));
    me.cli("import", work, "--git").ok();
    repo.commit("Second", "beta/SKILL.md", skill("beta", "b", "Two"));
    repo.commit("Third", "beta/SKILL.md", skill("beta", "b", "Three"));
    new GitImporter(
            real,
            terminal,
            "personal",
            new Repository(work, terminal.environment()),
            GitImporter.Options.USUAL,
            new GitSummary(terminal))
        .run(
            () -> {
              List<ImportMessages.Followed> outdated =
                  api.items(
                      Address.of("vaults", "personal", "repositories"),
                      ImportMessages.Followed.class);
              me.cli("import", work, "--git").ok();
              return outdated;
            });
    assertThat(texts(me.cli("history", "beta", "--json").json(), "/source/commit"))
        .isEqualTo(repo.commits);
  }
}
