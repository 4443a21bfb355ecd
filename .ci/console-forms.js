// Every form of the console. Each function sets its scene, and returns how to work the form:
//   at, row, press  its page, the list row that holds it, and its button
//   before          what to do on the page first
//   input, wrong    values by label; and a label, a value that is refused, and the reason
//   stale           a change that outdates the page, what is then said, and what makes the form usable again
//   says            its success message
import { admit, button, change, colleague, me, newUser, pageOf, sees, skill, skillFile, startLogin, team, teamId, unique, write, zip } from "./console-scene.js";

const vault = `/vaults/${team}`;
const edit = (target) => () => change(target, { skillMarkdown: unique("Changed") });
const invite = (owner, slug, email, role) => owner.rest("POST", `/vaults/${slug}/invitations`, { email, role });
const propose = async (target) => (await colleague.rest("PATCH", `/skills/${target.id}?propose=true`, { description: "Better" })).proposalId;
const lastCommand = async () => (await me.rest("GET", `${vault}/commands`)).items[0].sequence;

async function otherVault(owner = me) {
  const slug = unique("other");
  return { slug, id: (await owner.rest("POST", "/vaults", { slug })).id };
}

async function member() {
  const user = await newUser();
  await admit(user);
  return user;
}

export const forms = {
  "a new skill": async () => ({
    at: `${vault}/new`, press: "Save", before: (page) => write(page, "Text"),
    input: { Name: "New", Slug: unique("new"), Description: "About" }, wrong: ["Slug", "Not A Slug", "1-64"], says: "Created new-",
  }),
  "an edit": async () => {
    const [target, taken] = [await skill(), await skill()];
    return { at: pageOf(target, "/edit"), press: "Save", input: { Slug: target.slug, Description: "Edited" }, wrong: ["Slug", taken.slug, taken.slug], says: "Saved as version 2" };
  },
  "a new file": async () => ({
    at: pageOf(await skill(), "/edit?file="), press: "Save", input: { Path: "a.md" }, wrong: ["Path", "../a.md", "path"], says: "Saved as version 2",
  }),
  "a proposed edit": async () => ({
    at: pageOf(await skill(), "/edit"), press: "Propose", input: { Description: "Proposed", "Title of the proposal": "Mine" }, says: "Proposed.",
  }),
  "a copy": async () => {
    const target = await skill();
    return { at: pageOf(target, "/duplicate"), press: "Duplicate", input: { Slug: unique("copy") }, wrong: ["Slug", target.slug, target.slug], stale: [edit(target), "has updated this skill"], says: "new copy" };
  },
  "a rename": async () => {
    const [target, slug] = [await skill(), unique("renamed")];
    await skill(`Use the \`${target.slug}\` skill.`);
    return { at: pageOf(target, `/rename?slug=${slug}`), press: `Rename to ${slug}`, stale: [edit(target), "changed since the diff"], says: "and rewrote 1 reference" };
  },
  "a deprecation": async () => {
    const target = await skill();
    return { at: pageOf(target, "/deprecate?reason=Old&preview=true"), press: "Deprecate", stale: [edit(target), "has updated this skill"], says: "is deprecated" };
  },
  "a deletion": async () => {
    const target = await skill();
    return { at: pageOf(target, "/delete"), press: "Delete", stale: [() => skill(`[[skill:${target.id}]]`), "what refers to it"], says: `Deleted ${target.slug}` };
  },
  "a restore": async () => {
    const target = await skill();
    const remove = () => me.rest("DELETE", `/skills/${target.id}`);
    await remove();
    return { at: pageOf(target, "/history"), press: "Restore", input: { Slug: unique("back") }, wrong: ["Slug", "-", "1-64"], stale: [() => me.rest("POST", `/skills/${target.id}/restore`, {}).then(remove), "has deleted this skill"], says: "Restored back-" };
  },
  "a revert": async () => {
    const target = await skill();
    await edit(target)();
    return { at: pageOf(target, "/revert?version=1"), press: "Revert", stale: [edit(target), `${colleague.name} has updated`], says: "Reverted to version 1" };
  },
  "an undo": async () => {
    const target = await skill();
    await edit(target)();
    const scene = { at: `${vault}/undo/${await lastCommand()}`, press: "Undo", says: "Undone" };
    return { ...scene, stale: [edit(target), target.slug, async (page) => page.goto(`${vault}/undo/${await lastCommand()}`)] };
  },
  "a manual link": async () => ({
    at: pageOf(await skill()), press: "Add link", before: (page) => page.getByText("Add a manual link").click(),
    input: { Target: (await skill()).id, Note: "See also" }, wrong: ["Target", "no-such-skill", "not found"], says: "Added the link",
  }),
  "removing a link": async () => {
    const [source, target] = [await skill(), await skill()];
    const add = () => me.rest("POST", "/links", { sourceId: source.id, targetId: target.id });
    const { id } = await add();
    return { at: pageOf(source), press: `Remove the link to ${target.name}`, stale: [() => me.rest("DELETE", `/links/${id}`), "not found", (page) => add().then(() => page.reload())], says: "Removed the link" };
  },
  "an approval": async () => {
    const target = await skill();
    return { at: `/proposals/${await propose(target)}`, press: "Approve", stale: [edit(target), "changed since you were shown"], says: "Approved" };
  },
  "a rejection": async () => ({ at: `/proposals/${await propose(await skill())}`, press: "Reject", input: { "Note for the author": "Not now" }, says: "Rejected" }),
  "a zip": async () => {
    const target = await skill();
    const before = async (page) => {
      await page.getByLabel("Zip file").setInputFiles(zip({ [`${target.slug}/SKILL.md`]: skillFile(target.slug, "From the zip") }));
      await button(page, "Preview").click();
      await sees(page, ".diff .added", "From the zip");
    };
    return { at: `${vault}/import`, press: "Import", before, stale: [edit(target), "changed since the preview"], says: "Imported: 1 updated" };
  },
  "a share link": async () => {
    const [target, needed] = [await skill(), await skill()];
    return { at: `${vault}/shares?skill=${target.slug}`, press: "Create a link", stale: [() => change(target, { skillMarkdown: `[[skill:${needed.id}]]` }), "would serve has changed"], says: `Created a link to ${target.slug}` };
  },
  "sharing a vault": async () => ({ at: `${vault}/shares?whole=true`, press: "Publish the whole vault", stale: [skill, "would serve has changed"], says: "the whole vault" }),
  "revoking a link": async () => {
    const target = await skill();
    const share = () => me.rest("POST", "/shares", { skill: target.id });
    const { id } = await share();
    return { at: `${vault}/shares`, row: target.slug, press: "Revoke", stale: [() => me.rest("DELETE", `/shares/${id}`), "not found", (page) => share().then(() => page.reload())], says: "no longer serves" };
  },
  "using a vault": async () => {
    const [first, second] = [await otherVault(), await otherVault()];
    return { at: `${vault}/uses`, press: "Use", before: (page) => page.locator("[name=add]").selectOption(first.id), stale: [() => me.rest("PUT", `${vault}/uses/${second.id}`), "have changed"], says: "now uses" };
  },
  "an invitation": async () => ({
    at: `${vault}/members`, press: "Invite", input: { Email: `${unique("guest")}@example.com` }, wrong: ["Email", `${"a".repeat(400)}@example.com`, "email"], says: "cannot sign in until an administrator adds them",
  }),
  "revoking an invitation": async () => {
    const email = `${unique("guest")}@example.com`;
    const { id } = await invite(me, team, email);
    return { at: `${vault}/members`, row: email, press: "Revoke", stale: [() => me.rest("DELETE", `${vault}/invitations/${id}`), "nvitation", (page) => invite(me, team, email).then(() => page.reload())], says: "Revoked the invitation" };
  },
  "accepting an invitation": async () => {
    const { slug } = await otherVault(colleague);
    const { id } = await invite(colleague, slug, me.email);
    return { at: "/account", row: `from ${colleague.name} (${colleague.email})`, press: "Accept", stale: [() => colleague.rest("DELETE", `/vaults/${slug}/invitations/${id}`), "revoked meanwhile", (page) => invite(colleague, slug, me.email).then(() => page.reload())], says: "You have joined" };
  },
  "a member's role": async () => {
    const user = await member();
    return { at: `${vault}/members`, row: user.name, press: "Make admin", stale: [() => me.rest("DELETE", `${vault}/members/${user.id}`), "no longer a member", (page) => admit(user).then(() => page.reload())], says: "now has the role admin" };
  },
  "removing a member": async () => {
    const user = await member();
    return { at: `${vault}/members`, row: user.name, press: "Remove", stale: [() => admit(user, "admin"), "has become admin"], says: `Removed ${user.name}` };
  },
  "a team vault": async () => ({ at: "/account/vaults", press: "Create a team vault", input: { Name: "Docs", Slug: unique("docs") }, wrong: ["Slug", team, team], says: "Created the vault" }),
  "a setting": async () => {
    const { slug } = await otherVault();
    const set = (value) => me.rest("PUT", `/vaults/${slug}/settings/secrets`, { value });
    return { at: "/account", row: slug, press: "Refuse secrets", stale: [() => set("refuse"), "changed meanwhile", (page) => set("warn").then(() => page.reload())], says: "now refuses secrets" };
  },
  "disabling a vault": async () => {
    const { slug } = await otherVault();
    const set = (isEnabled) => me.rest("PATCH", `/vaults/${slug}`, { isEnabled });
    return { at: "/account", row: slug, press: "Disable", stale: [() => set(false), "switched meanwhile", (page) => set(true).then(() => page.reload())], says: "no longer get" };
  },
  "a token": async () => ({ at: "/account", press: "Create a token", input: { Label: "Laptop" }, wrong: ["Label", "x".repeat(300), "label"], says: "Created the token" }),
  "revoking a token": async () => {
    const label = unique("label");
    const issue = () => me.rest("POST", "/tokens", { label });
    const { id } = await issue();
    return { at: "/account", row: label, press: "Revoke", stale: [() => me.rest("DELETE", `/tokens/${id}`), "not found", (page) => issue().then(() => page.reload())], says: "Revoked" };
  },
  "a user": async () => {
    const name = unique("new");
    return { at: "/users", press: "Add a user", input: { Name: name, Email: `${name}@example.com` }, wrong: ["Name", me.name, me.name], says: "Give them their first token" };
  },
  "disabling a user": async () => {
    const user = await newUser();
    const set = (disabled) => me.rest("PATCH", `/users/${user.id}`, { disabled });
    return { at: "/users", row: user.name, press: "Disable", stale: [() => set(true), "disabled meanwhile", (page) => set(false).then(() => page.reload())], says: `Disabled ${user.name}` };
  },
  "a token for a user": async () => ({ at: "/users", row: colleague.name, press: "Issue a token", says: `Give ${colleague.name} this token` }),
  // A waiting login is in no list that REST has.
  "a login": async () => ({ at: `/device?user_code=${await startLogin()}`, press: "Approve", unlisted: true, says: "The login was approved" }),
};

/** All that a form can change. */
export async function state() {
  const paths = [`${vault}/commands?all=true`, `${vault}/uses`, `/proposals?vault=${teamId}&status=all`, "/vaults", "/users", "/tokens", `/tokens?user=${colleague.id}`];
  const answers = await Promise.all(paths.map((path) => me.rest("GET", path)));
  // A vault that is used hears of it a moment after the answer, which moves its sequence.
  return JSON.parse(JSON.stringify(answers), (key, value) => (key === "sequence" ? undefined : value));
}
