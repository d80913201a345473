import * as z from "zod";

export const commitSchema = z.string().regex(/^[0-9a-f]{40,64}$/);

export const placeSchema = z.object({
  installation: z.int(),
  /** The repository's, which outlasts a rename. */
  id: z.int(),
  owner: z.string(),
  repo: z.string(),
  cloneUrl: z.url({ protocol: /^(https?|file)$/ }),
});

/** A repository, as a job holds it. */
export type Place = z.infer<typeof placeSchema>;

interface Payload {
  installation?: { id: number };
  repository?: { id: number; name: string; owner: { login: string }; clone_url: string };
}

export function placeOf({ installation, repository }: Payload): Place {
  if (!installation || !repository)
    throw new Error(
      "The event names no installation. Send the GitHub App's webhook here, not a repository's.",
    );
  const { id, name: repo, owner, clone_url: cloneUrl } = repository;
  return { installation: installation.id, id, owner: owner.login, repo, cloneUrl };
}
