const english = {
  title: "Audit log",
  search: "Search events",
  filters: "Filters",
  clear: "Clear filters",
  refresh: "Refresh",
  loadMore: "Load more",
  retry: "Try again",
  loading: "Loading…",
  waiting: "Waiting for an access token",
  empty: "No events yet",
  noMatch: "No events match",
  error: "Events could not be loaded",
  denied: "Access has expired or was refused",
  shown: "Events shown: {count}",
  action: "Action",
  actor: "Actor",
  actorHint: "ID or email",
  from: "From",
  to: "To",
  severity: "Severity",
  anySeverity: "Any",
  noActor: "System",
  erasedActor: "Erased user",
  description: "Description",
  targets: "Targets",
  organization: "Organization",
  environment: "Environment",
  category: "Category",
  occurredAt: "Occurred",
  recordedAt: "Recorded",
  anonymizedAt: "Erased",
  ipAddress: "IP address",
  userAgent: "User agent",
  id: "Event ID",
  metadata: "Metadata",
  field: "Field",
  before: "Before",
  after: "After",
  TRACE: "Trace",
  DEBUG: "Debug",
  INFO: "Info",
  WARN: "Warning",
  ERROR: "Error",
  FATAL: "Fatal",
};

export type Labels = Record<keyof typeof english, string>;

const french: Labels = {
  title: "Journal d’audit",
  search: "Rechercher",
  filters: "Filtres",
  clear: "Effacer les filtres",
  refresh: "Actualiser",
  loadMore: "Afficher plus",
  retry: "Réessayer",
  loading: "Chargement…",
  waiting: "En attente d’un jeton d’accès",
  empty: "Aucun événement pour l’instant",
  noMatch: "Aucun événement ne correspond",
  error: "Impossible de charger les événements",
  denied: "L’accès a expiré ou a été refusé",
  shown: "Événements affichés\u00a0: {count}",
  action: "Action",
  actor: "Auteur",
  actorHint: "ID ou e-mail",
  from: "Du",
  to: "Au",
  severity: "Gravité",
  anySeverity: "Toutes",
  noActor: "Système",
  erasedActor: "Utilisateur effacé",
  description: "Description",
  targets: "Cibles",
  organization: "Organisation",
  environment: "Environnement",
  category: "Catégorie",
  occurredAt: "Survenu le",
  recordedAt: "Enregistré le",
  anonymizedAt: "Effacé le",
  ipAddress: "Adresse IP",
  userAgent: "Agent utilisateur",
  id: "Identifiant",
  metadata: "Métadonnées",
  field: "Champ",
  before: "Avant",
  after: "Après",
  TRACE: "Trace",
  DEBUG: "Débogage",
  INFO: "Info",
  WARN: "Alerte",
  ERROR: "Erreur",
  FATAL: "Fatal",
};

/** The words and date formats of one language. */
export interface Wording {
  labels: Labels;
  day: Intl.DateTimeFormat;
  time: Intl.DateTimeFormat;
  moment: Intl.DateTimeFormat;
}

export function wordingFor(language: string, replacements: Partial<Labels>): Wording {
  const format = (options: Intl.DateTimeFormatOptions) => {
    try {
      return new Intl.DateTimeFormat(language.replaceAll("_", "-"), options);
    } catch {
      return new Intl.DateTimeFormat("en", options);
    }
  };
  const given = Object.entries(replacements).filter(([, text]) => typeof text === "string");
  return {
    labels: { ...(/^fr([-_]|$)/i.test(language) ? french : english), ...Object.fromEntries(given) },
    day: format({ dateStyle: "medium" }),
    time: format({ timeStyle: "medium" }),
    moment: format({ dateStyle: "medium", timeStyle: "long" }),
  };
}
