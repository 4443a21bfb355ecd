package dev.skillstream.console;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.proposal.WriteDiffs;
import dev.skillstream.read.Reads;
import dev.skillstream.signin.Provider;
import gg.jte.TemplateEngine;
import io.javalin.config.RoutesConfig;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The web console. It uses the same services as REST, and holds no rule of its own.
 *
 * @param scratchFolder where uploaded archives are unpacked
 */
public record Console(
    Catalog catalog, Path scratchFolder, SignInLinks links, @Nullable Provider provider)
    implements HttpServer.Part {
  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    Reads reads = catalog.reads();
    TemplateEngine templates = TemplateEngine.createPrecompiled(gg.jte.ContentType.Html);
    Router router =
        new Router(
            routes,
            catalog.callers(),
            reads,
            catalog.submissions(),
            catalog.invitations(),
            templates,
            new Forms(templates),
            provider);
    new SessionPages(catalog.callers(), catalog.accounts(), router, catalog.logins(), links)
        .mount();
    new AccountPages(
            catalog.invitations(), catalog.vaults(), catalog.settings(), catalog.accounts())
        .mount(router);
    new UserPages(catalog.accounts(), catalog.vaults()).mount(router);
    new TeamPages(catalog.invitations(), catalog.vaults(), provider).mount(router);
    new ImportPages(
            new ZipImport(catalog::skillsOf, scratchFolder),
            new WriteDiffs(reads, catalog.jointWrites()))
        .mount(router);
    new ProposalPages(catalog.proposals()).mount(router);
    new UsePages(catalog.uses()).mount(router);
    new DeprecationPages(catalog.deprecating()).mount(router);
    new SharePages(reads, catalog.shares()).mount(router);
    new ListPages(reads).mount(router);
    new BrowsePages(reads).mount(router);
    new EditPages(catalog.skillWrites()).mount(router);
    new EditorHints(reads).mount(router);
    new ActionPages(
            catalog.manualLinks(), catalog.skillWrites(), catalog.skillCopies(), catalog.renaming())
        .mount(router);
    new HistoryPages(reads, catalog.skillCopies(), catalog.undoing()).mount(router);
    OverviewPages.mount(router);
    new GraphPages(catalog.linkFeed()).mount(router);
    Assets.mount(routes);
  }
}
