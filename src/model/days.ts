// Days are written as YYYY-MM-DD, in UTC, so that they sort as text.
const dayMilliseconds = 86_400_000;

export function dayAt(milliseconds: number): string {
  return new Date(milliseconds).toISOString().slice(0, 10);
}

export function addDays(day: string, days: number): string {
  return dayAt(Date.parse(day) + days * dayMilliseconds);
}

/** Negative where `to` comes first. */
export function daysBetween(from: string, to: string): number {
  return Math.round((Date.parse(to) - Date.parse(from)) / dayMilliseconds);
}

/** A day has not passed until it is over: an API is still served on its sunset date. */
export function hasPassed(day: string | undefined, today: string): boolean {
  return day !== undefined && day < today;
}
