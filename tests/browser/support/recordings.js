// Synthetic device files, as Playwright uploads them.

/** Counts that keep changing, so that no stretch of them looks like non-wear. */
const ORDINARY = (minute) => [0, 0, 0, 5, 20, 60, 150, 400, 900, 1500][minute % 10];
export const MOTIONLESS = (minute) => (minute % 10 ? 0 : 120);

/**
 * A table of times and counts, worn between two `hours` of each day from 4 March 2024.
 * `date` spells a day of that month.
 */
export function recording({
  name = "week.csv",
  days = 7,
  counts = ORDINARY,
  hours: [on, off] = [7, 22],
  date = (day) => `2024-03-${twoDigits(day)}`,
} = {}) {
  const rows = Array.from({ length: days * 1440 }, (_, minute) => {
    const hour = Math.floor(minute / 60) % 24;
    const time = `${date(4 + Math.floor(minute / 1440))} ${twoDigits(hour)}:${twoDigits(minute % 60)}`;
    return `${time},${hour >= on && hour < off ? counts(minute) : 0}\n`;
  });
  return file(name, `time,counts\n${rows.join("")}`);
}

export function file(name, text) {
  return { name, mimeType: "text/csv", buffer: Buffer.from(text) };
}

function twoDigits(number) {
  return String(number).padStart(2, "0");
}
