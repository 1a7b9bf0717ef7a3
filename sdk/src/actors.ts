import type { Http } from "./http.js";
import { checkOrganization, segment, withQuery } from "./params.js";

export interface DeleteActorParams {
  id: string;
  /** Confines the erasure to one tenant's events. An empty or undefined value is refused. */
  organization?: string;
  /** Also erases the targets of this type that have the actor's id. */
  targetType?: string;
}

export interface DeleteActorResult {
  actorId: string;
  anonymizedEvents: number;
  erasedAt: string;
}

export class Actors {
  constructor(private readonly http: Http) {}

  /** Erases a person's details from every event of theirs. The log still verifies. */
  async delete({ id, ...scope }: DeleteActorParams): Promise<DeleteActorResult> {
    checkOrganization(scope);
    const path = withQuery(`/actors/${segment("id", id)}`, scope);
    const erasure = await this.http.data<{ actor_id: string; anonymized_events: number; erased_at: string }>({
      method: "DELETE",
      path,
    });
    return { actorId: erasure.actor_id, anonymizedEvents: erasure.anonymized_events, erasedAt: erasure.erased_at };
  }
}
