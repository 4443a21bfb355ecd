package dev.skillstream.agents;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.ZipFolder;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.json.Json;
import dev.skillstream.message.Bundle;
import dev.skillstream.read.Reads;
import dev.skillstream.share.AgentFiles;
import dev.skillstream.share.Shares;
import dev.skillstream.wire.Contents;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;

/** What {@code npx skills add} reads behind a share link: an index, and a zip of each skill. */
public final class ShareIndex implements HttpServer.Part {
  private static final String ROOT = "/share/{secret}/.well-known/agent-skills/";

  private final Reads reads;
  private final Shares shares;

  /**
   * By the digest of the files in it, since an index would otherwise pack every skill each time.
   */
  private final Cache<String, String> archiveHashes =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();

  /** The installer asks for every archive at once. They queue here, not for the few connections. */
  private final Semaphore packing = new Semaphore(4, true);

  public ShareIndex(Reads reads, Shares shares) {
    this.reads = reads;
    this.shares = shares;
  }

  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    routes.before(
        "/share/*",
        http -> http.header("Referrer-Policy", "no-referrer").header("X-Robots-Tag", "noindex"));
    routes.get(ROOT + "index.json", this::index);
    routes.get(
        ROOT + "archives/{name}.zip",
        http ->
            Answers.file(http, http.pathParam("name") + ".zip", "application/zip", archive(http)));
  }

  private byte[] archive(Context http) {
    packing.acquireUninterruptibly();
    try {
      Shares.Opened share = shares.open(http.pathParam("secret"));
      Bundle.Entry skill = share.inFolder(http.pathParam("name"));
      byte[] archive = ZipFolder.pack(share.files(skill).files());
      shares.downloaded(share, skill);
      return archive;
    } finally {
      packing.release();
    }
  }

  private void index(Context http) {
    Shares.Opened share = shares.open(http.pathParam("secret"));
    ObjectNode index =
        Json.object().put("$schema", "https://schemas.agentskills.io/discovery/0.2.0/schema.json");
    ArrayNode skills = index.putArray("skills");
    Set<String> needed =
        share.bundle().skills().stream()
            .flatMap(skill -> skill.needs().stream())
            .collect(Collectors.toSet());
    for (Bundle.Entry skill : share.bundle().skills()) {
      AgentFiles files = share.files(skill);
      // The installer hides such a skill by the boolean, which a valid rendering has made a string.
      if (share.share().skillId() == null
          && !needed.contains(skill.id())
          && files.frontmatter().at("/metadata/internal").asText().equals("true")) {
        reads.budget().release();
        continue;
      }
      String name = files.frontmatter().path("name").asText();
      String digest = Rendering.digest(files.files());
      String hash = archiveHashes.getIfPresent(digest);
      hash = hash != null ? hash : Contents.hash(ZipFolder.pack(files.files()));
      archiveHashes.put(digest, hash);
      skills
          .addObject()
          .put("name", name)
          .put("description", files.frontmatter().path("description").asText())
          .put("type", "archive")
          .put("url", "archives/" + name + ".zip")
          .put("digest", "sha256:" + hash);
      reads.budget().release();
    }
    Answers.json(http, 200, index);
  }
}
