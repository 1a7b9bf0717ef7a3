const day = { month: "short", day: "numeric" } as const;
const date = { ...day, year: "numeric" } as const;
const clock = { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" } as const;

const format = (options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(undefined, options).format;
const [asDate, asMoment, asBrief] = [format(date), format({ ...date, ...clock }), format({ ...day, ...clock })];
const asZoned = format({ ...date, ...clock, timeZoneName: "short" });

function ago(instant: Date): string {
  const minutes = Math.round((Date.now() - instant.getTime()) / 60_000);
  const relative = new Intl.RelativeTimeFormat("en");
  if (minutes < 1) return "just now";
  if (minutes < 60) return relative.format(-minutes, "minute");
  if (minutes < 24 * 60) return relative.format(-Math.round(minutes / 60), "hour");
  return asDate(instant);
}

const styles: Record<string, (instant: Date) => string> = {
  ago,
  date: asDate,
  moment: asMoment,
  zoned: asZoned,
  brief: (instant) => (instant.getFullYear() === new Date().getFullYear() ? asBrief : asDate)(instant),
};

/** Rewrites the server's UTC times in the viewer's zone, each once. */
export function localizeTimes(): void {
  for (const time of document.querySelectorAll<HTMLTimeElement>("time[data-style]:not([title])")) {
    const instant = new Date(time.dateTime);
    time.title = asZoned(instant);
    time.textContent = (styles[time.dataset.style ?? ""] ?? asMoment)(instant);
  }
}

/** Dates that are already in the form keep the zone that they were chosen in, so a shared link means the same to everyone. */
export function offerLocalZone(): void {
  const field = document.querySelector<HTMLInputElement>("input[name=tz]");
  const label = document.querySelector("[data-zone]");
  const dates = document.querySelectorAll<HTMLInputElement>("input[type=datetime-local]");
  if (field && label && [...dates].every((input) => input.defaultValue === "")) {
    field.value = label.textContent = Intl.DateTimeFormat().resolvedOptions().timeZone;
  }
}
