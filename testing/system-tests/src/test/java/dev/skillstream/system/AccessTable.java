package dev.skillstream.system;

/**
 * What each kind of caller gets from every route, procedure, page and tool. {@link AccessTableTest}
 * calls them.
 */
final class AccessTable {
  static final String SKILL =
      "\"slug\": \"{unique}\", \"name\": \"n\", \"description\": \"d\", \"skillMarkdown\": \"\","
          + " \"vaultId\": \"{vault}\"";
  // The statuses are for the owner, an admin, a member, an outsider and a caller with no token.
  static final String REST =
      """
      GET    /me                                  200 200 200 200 401
      GET    /skills?vault={vault}                200 200 200 404 401
      POST   /skills                              201 201 403 403 401 {SKILL}
      GET    /skills/{skill}                      200 200 200 404 401
      PATCH  /skills/{skill}                      200 200 403 404 401 {"name": "{unique}"}
      DELETE /skills/{skill}                      200 200 403 404 401
      POST   /skills/{skill}/duplicate            201 201 403 404 401 {"vaultId": "{vault}", "slug": "{unique}"}
      POST /skills/{skill}/rename 200 200 403 404 401 {"slug": "{unique}"}
      GET /vaults/{vault}/named-references 200 200 200 404 401
      GET /skills/{skill}/resources/{resource} 200 200 200 404 401
      GET    /skills/{skill}/links                200 200 200 404 401
      GET    /skills/{skill}/backlinks            200 200 200 404 401
      GET    /skills/{skill}/dependents           200 200 200 404 401
      GET    /skills/{skill}/graph                200 200 200 404 401
      GET    /skills/{skill}/history              200 200 200 404 401
      GET    /skills/{skill}/diff?from=0&to=1     200 200 200 404 401
      POST   /skills/{skill}/revert               200 200 403 404 401 {"to": 1}
      POST   /skills/{skill}/restore              200 200 403 404 401
      POST   /skills/{skill}/purge                200 200 403 404 401
      POST   /skills/{skill}/versions/purge       400 400 403 404 401 {"versions": "1"}
      PUT    /vaults/{vault}/settings/{setting}   200 403 403 404 401 {"value": "warn"}
      GET    /vaults/{vault}/secrets              200 200 200 404 401
      GET    /search?q=about&vault={vault}        200 200 200 404 401
      GET    /completions?vault={vault}           200 200 200 404 401
      POST   /render                              200 200 200 200 401 {"markdown": "", "to": "editor"}
      GET    /graph?vault={vault}                 200 200 200 404 401
      GET    /graph/diff?from=1h&vault={vault}    200 200 200 404 401
      POST   /links                               201 201 403 404 401 {"sourceId": "{resource}", "targetId": "{skill}"}
      DELETE /links/{link}                        204 204 403 404 401
      GET    /link-deltas?vault={vault}           200 200 200 404 401
      GET    /graph-changes?vault={vault}         200 200 200 404 401
      GET    /actors?vault={vault}                200 200 200 404 401
      GET    /events?vault={vault}                200 200 200 404 401
      GET    /vaults                              200 200 200 200 401
      POST   /vaults                              201 201 201 201 401 {"slug": "{unique}"}
      PATCH  /vaults/{vault}                      204 204 204 404 401 {"isEnabled": true}
      POST   /vaults/{vault}/skills               200 200 403 404 401 {"writes": [{"create": {SKILL}}]}
      GET    /vaults/{vault}/digests              200 200 200 404 401
      POST /vaults/{vault}/import 200 200 403 404 401 {"writes": [{"create": {SKILL}}]}
      GET    /vaults/{vault}/repositories         200 200 200 404 401
      GET    /moment?at=1h                        200 200 200 200 401
      GET    /vaults/{vault}/report               200 200 200 404 401
      GET    /vaults/{vault}/dangling-names       200 200 200 404 401
      GET    /vaults/{vault}/uses                 200 200 200 404 401
      PUT    /vaults/{vault}/uses/{other}         204 204 403 404 401
      DELETE /vaults/{vault}/uses/{other}         204 204 403 404 401
      GET    /vaults/{vault}/used-by              200 200 200 404 401
      POST   /usage                               200 200 200 200 401 {"uses": []}
      GET    /usage?vault={vault}                 200 200 200 404 401
      GET    /usage/totals?vault={vault}          200 200 200 404 401
      GET    /skills/{skill}/usage                200 200 200 404 401
      GET    /skills/{skill}/references           200 200 200 404 401
      POST   /skills/{skill}/deprecate            200 200 403 404 401 {"reason": "old"}
      POST   /skills/{skill}/migrate              200 200 403 404 401 {"vault": "{vault}"}
      GET    /vaults/{vault}/activity             200 200 200 404 401
      GET    /vaults/{vault}/commands             200 200 200 404 401
      POST   /undo?vault={vault}&dryRun=true      200 200 403 404 401 {"sequence": {sequence}}
      GET    /proposals?vault={vault}             200 200 200 404 401
      GET    /proposals/{proposal}                200 200 404 404 401
      POST   /proposals/{proposal}/approve        200 200 404 404 401 {}
      POST   /proposals/{proposal}/reject         200 200 404 404 401 {"note": "No"}
      POST   /proposals/{proposal}/withdraw       200 403 404 404 401
      POST   /proposals/{proposal}/purge          200 200 404 404 401
      GET    /vaults/{vault}/members              200 200 403 404 401
      PUT    /vaults/{vault}/members/{user}       200 200 403 404 401 {"role": "admin"}
      DELETE /vaults/{vault}/members/{user}       204 204 403 404 401
      PUT /vaults/{vault}/owner 204 403 403 404 401 {"user": "{owner}"}
      GET /vaults/{vault}/invitations 200 200 403 404 401
      POST /vaults/{vault}/invitations 201 201 403 404 401 {"email": "{unique}@example.com"}
      DELETE /vaults/{vault}/invitations/{invitation} 204 204 403 404 401
      GET /invitations 200 200 200 200 401
      POST /invitations/{invitation} 403 403 403 403 401 {"accept": true}
      GET /shares?vault={vault} 200 200 200 404 401
      POST /shares 201 201 403 404 401 {"skill": "{skill}"}
      DELETE /shares/{share} 204 204 404 404 401
      GET /bundle?skills={skill} 200 200 200 404 401
      PATCH /users/{user} 403 403 403 403 401 {"disabled": true}
      GET /users 403 403 403 403 401
      POST   /users                               403 403 403 403 401 {"name": "{unique}", "email": "{unique}@example.com"}
      GET    /tokens?user={owner}                 200 403 403 403 401
      POST   /tokens                              201 403 403 403 401 {"user": "{owner}"}
      DELETE /tokens/{token}                      204 404 404 404 401
      POST   /commands                            200 200 200 200 401 {"commands": [{"changes": []}]}
      GET    /commands/{command}                  200 404 404 404 401
      POST   /admin/check                         403 403 403 403 401
      POST   /admin/rebuild                       403 403 403 403 401
      GET    /admin/backup                        403 403 403 403 401
      GET    /admin/dead-letters                  403 403 403 403 401
      GET    /admin/vaults                        403 403 403 403 401
      """;
  static final String TRPC =
      """
      GET  healthCheck                        200 200 200 200 200
      GET  me                                 200 200 200 200 401
      GET  skills.count                       200 200 200 200 200
      GET  skills.countByOwner                200 200 200 200 401
      GET  skills.list                        200 200 200 400 401 {"cursor": "{skill}"}
      GET  skills.listByOwner                 200 200 200 400 401 {"cursor": "{skill}"}
      GET  skills.syncPage                    200 200 200 400 401 {"cursor": "{skill}"}
      GET  skills.getById                     200 200 200 404 401 {"id": "{skill}"}
      GET  skills.getBySlug                   200 200 200 404 401 {"slug": "{slug}"}
      GET  skills.getResourceByPath           200 200 200 404 401 {"skillSlug": "{slug}", "resourcePath": "a.md"}
      GET  skills.getResourceBySkillIdAndPath 200 200 200 404 401 {"skillId": "{skill}", "resourcePath": "a.md"}
      GET  skills.search                      200 200 200 200 401 {"query": "about"}
      GET  skills.searchMentions              200 200 403 403 401 {"query": "", "skillId": "{skill}"}
      GET  skills.references                  200 200 200 404 401 {"skillId": "{skill}"}
      GET  skills.graph                       200 200 200 200 401
      GET  skills.graphForSkill               200 200 200 200 401 {"skillId": "{skill}"}
      POST skills.create                      200 200 403 403 401 {SKILL}
      POST skills.update                      200 200 403 403 401 {"id": "{skill}", "name": "{unique}"}
      POST skills.delete                      200 200 403 403 401 {"id": "{skill}"}
      POST skills.duplicate                   200 200 403 404 401 {"id": "{skill}", "vaultId": "{vault}"}
      GET skills.previewShare 200 200 403 404 401 {"skillId": "{skill}"}
      POST skills.createShare 200 200 403 404 401 {"skillId": "{skill}"}
      GET skills.getShareById 404 404 404 404 404 {"shareId": "{share}"}
      GET skills.getShareInstallPackage 404 404 404 404 404 {"shareId": "{share}"}
      GET skills.graphForShare 404 404 404 404 404 {"shareId": "{share}"}
      POST skills.importShare 404 404 404 404 401 {"shareId": "{share}"}
      GET hasActivated 200 200 200 200 401
      POST completeOnboarding 200 200 200 200 401 {}
      POST vaults.createEnterprise 401 401 401 401 401 {"name": "{unique}", "defaultAdminEmail": "a@example.com"}
      POST vaults.updateColor 200 200 403 403 401 {"vaultId": "{vault}", "color": null}
      POST vaults.inviteMember 200 200 403 403 401 {"vaultId": "{vault}", "email": "{unique}@example.com"}
      GET vaults.invitations.listPending 200 200 200 200 401
      POST vaults.invitations.acceptInvitation 403 403 403 403 401 {"invitationId": "{invitation}"}
      POST vaults.invitations.declineInvitation 403 403 403 403 401 {"invitationId": "{invitation}"}
      GET vaults.listMine                    200 200 200 200 401
      POST vaults.setEnabled                  200 200 200 404 401 {"vaultId": "{vault}", "isEnabled": true}
      GET  vaults.members.list                200 200 403 403 401 {"vaultId": "{vault}"}
      POST vaults.members.updateRole          200 200 403 403 401 {"vaultId": "{vault}", "userId": "{user}", "role": "admin"}
      POST vaults.members.remove              200 200 403 403 401 {"vaultId": "{vault}", "userId": "{user}"}
      """;

  static final String PAGES =
      """
      GET /account 200 200 200 200 401
      POST /account/tokens 303 303 303 303 401 label=a
      POST /account/tokens/{token}/revoke 303 404 404 404 401 a=b
      POST /account/vaults 303 303 303 303 401 slug={unique}
      POST /account/vaults/{vault} 303 303 303 404 401 enabled=true
      POST /account/invitations/{invitation} 403 403 403 403 401 answer=accept
      GET /users 403 403 403 403 401
      POST /users 403 403 403 403 401 name={unique}&email={unique}@example.com
      POST /users/{user} 403 403 403 403 401 disabled=true
      POST /users/{user}/tokens 403 403 403 403 401 a=b
      GET /vault/skills/{skill}/lines/a.md 200 200 200 404 401
      GET /vault/skills/{skill}/revert?version=1 200 200 200 404 401
      GET /vaults/{vault}/place?at={slug}/a.md:1 303 303 303 404 401
      GET /vaults/{vault}/shares?whole=true 200 200 403 404 401
      GET /vaults/{vault}/members 200 200 200 404 401
      POST /vaults/{vault}/members/{user} 303 303 403 404 401 change=admin
      POST /vaults/{vault}/invitations 303 303 403 404 401 email={unique}@example.com&role=member
      POST /vaults/{vault}/invitations/{invitation}/revoke 303 303 403 404 401 a=b
      GET /vaults/{vault}/shares 200 200 200 404 401
      POST /vaults/{vault}/shares 303 303 403 404 401 skill={skill}
      POST /vaults/{vault}/shares/{share}/revoke 303 303 404 404 401 a=b
      GET /vaults/{vault}/overview 200 200 200 404 401
      GET /vaults/{vault}/uses 200 200 200 404 401
      POST /vaults/{vault}/uses 303 303 403 404 401 add={other}
      POST /vault/skills/{skill}/deprecate 303 303 403 404 401 a=b
      GET /vaults/{vault}/proposals 200 200 200 404 401
      GET /proposals/{proposal} 200 200 404 404 401
      POST /proposals/{proposal} 303 303 404 404 401 action=reject
      GET /vaults/{vault}/import 200 200 200 404 401
      GET /vaults/{vault}/undo/{sequence} 200 200 200 404 401
      POST /vaults/{vault}/undo/{sequence} 303 303 403 404 401 a=b
      GET /vault/skills/{skill}/rename?slug={unique} 200 200 200 404 401
      """;

  // Whether the tool does its work, for the same callers but the last.
  static final String TOOLS =
      """
      search_skills yes yes yes no {"query": "about", "vault": "{vault}"}
      read_skill yes yes yes no {"skill": "{skill}"}
      read_file yes yes yes no {"skill": "{skill}", "path": "a.md"}
      list_skills yes yes yes no {"vault": "{vault}"}
      related_skills yes yes yes no {"skill": "{skill}"}
      proposal_status yes yes no no {"proposal": "{proposal}"}
      save_skill yes yes no no {"skill": "{skill}", "expectedVersion": 1, "dryRun": true}
      """;

  private AccessTable() {}
}
