import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.wire.Cluster;

/** Creates a skill with one file: {@code Producer BOOTSTRAP-SERVERS VAULT-ID USER-ID}. */
public final class Producer {
  private Producer() {}

  public static void main(String[] arguments) {
    CommandBuilder command =
        new CommandBuilder(arguments[1], arguments[2])
            // With a fixed id, running this again gives the same outcome and changes nothing.
            .id("example-on-call")
            .add(
                SkillCreated.newBuilder()
                    .setSlug("on-call")
                    .setName("On call")
                    .setDescription("What to do when the pager rings")
                    .setMarkdown("Start with [[resource:new:references/first-steps.md]].")
                    .build())
            .add(
                ResourceUpserted.newBuilder()
                    .setPath("references/first-steps.md")
                    .setContent("Acknowledge the alert.")
                    .build());

    try (SkillstreamClient client = new SkillstreamClient(Cluster.at(arguments[0]))) {
      Outcome outcome = client.submit(command).join();
      if (outcome.getStatus() == Status.REJECTED) {
        throw new IllegalStateException("Rejected: " + outcome.getProblems());
      }
      System.out.println(
          "Skill " + outcome.getIds().get(0) + " at sequence " + outcome.getSequence());
    }
  }
}
