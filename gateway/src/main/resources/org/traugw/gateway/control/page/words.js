// How the page writes times, numbers and names.

const DATA_RATES = { data4800: "4.8", data9600: "9.6", data14400: "14.4", "data4800-hr": "4.8" };

export const SIGNALLING = { no_link: "no bsc-link", no_bsc: "osmo-bsc is not connected to its bsc-link", up: "up" };

/** In the browser's time zone, with the date unless it is today's. */
export function clock(instant) {
  const time = new Date(instant);
  const two = (number) => `${number}`.padStart(2, "0");
  const day = time.toDateString() === new Date().toDateString()
    ? "" : `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} `;
  return day + [time.getHours(), time.getMinutes(), time.getSeconds()].map(two).join(":");
}

export function duration(seconds) {
  const [days, hours, minutes] = [seconds / 86_400, (seconds / 3600) % 24, (seconds / 60) % 60].map(Math.floor);
  if (days) return `${days} d ${hours} h`;
  if (hours) return `${hours} h ${minutes} min`;
  return `${minutes ? `${minutes} min ` : ""}${Math.floor(seconds % 60)} s`;
}

/** Takes an endpoint apart, or gives null if it is none. */
export function parts(endpoint) {
  const [line, timeslot, rate, offset] = /^ds\/e1-(\d{1,9})\/s-(\d+)\/su(\d+)-(\d)$/.exec(endpoint)?.slice(1).map(Number) ?? [];
  return line === undefined ? null : { line, timeslot, rate, offset };
}

/** Writes 1, 2, 3, 5 as "1-3, 5". */
export function ranges(numbers) {
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return numbers.filter((number, i) => numbers[i - 1] !== number - 1)
    .map((first, i) => (first === lasts[i] ? first : `${first}-${lasts[i]}`)).join(", ");
}

export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const mos = (value) => value?.toFixed(1) ?? "–";
export const spaced = (name) => name?.replace(/[-_]/g, " ");
export const lineTitle = ({ line, name }) => `Line ${line}${name ? ` · ${name}` : ""}`;
export const codecName = (codec) => (codec?.startsWith("data") ? codec : codec?.toUpperCase());

/** Short enough for a cell of the grid. */
export const codecLabel = (codec) => DATA_RATES[codec] ?? codec?.toUpperCase();
