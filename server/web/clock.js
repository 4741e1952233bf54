/** @type {Record<string, number>} */
export const secondsIn = {seconds: 1, minutes: 60, hours: 3600, days: 86400};
export const day = 86400e3;

/** @param {Intl.DateTimeFormatOptions} options */
const inUTC = options => new Intl.DateTimeFormat('en-GB', {...options, timeZone: 'UTC'});
const dayName = inUTC({weekday: 'short', day: 'numeric', month: 'short'});

/** @param {number} wall */
export const dayOf = wall => dayName.format(wall).replace(',', '');
/** @param {number} wall */
export const timeOfDay = wall => new Date(wall).toISOString().slice(11, 16);

/**
 * clockOf converts between a schedule's numbers and the plant's wall clock, which is held as if it were UTC.
 * @param {Api['Schedule']} schedule
 */
export function clockOf({start_at, time_zone, time_unit}) {
  const unit = 1000 * secondsIn[time_unit];
  const startWall = start_at ? Date.parse(`${start_at.slice(0, 19)}Z`) : 0;
  const zoned =
    time_zone && start_at
      ? new Intl.DateTimeFormat('sv', {timeZone: time_zone, dateStyle: 'short', timeStyle: 'medium'})
      : null;
  const startInstant = Date.parse(start_at ?? '');

  /** @param {number} time */
  const wall = time =>
    zoned
      ? Date.parse(`${zoned.format(startInstant + Math.round(time * unit)).replace(' ', 'T')}Z`)
      : startWall + Math.round(time * unit);

  /** @param {number} moment */
  function timeAt(moment) {
    const guess = (moment - startWall) / unit;
    return guess - (wall(guess) - moment) / unit;
  }

  /**
   * Midnight that ends something belongs to the day before.
   * @param {number} time
   */
  function text(time, ends = false) {
    if (!start_at) return `${Number(time.toFixed(3))}`;
    const moment = wall(time);
    return ends && moment % day === 0 ? `${dayOf(moment - day)} 24:00` : `${dayOf(moment)} ${timeOfDay(moment)}`;
  }

  /** @param {number} time */
  function span(time) {
    const minutes = Math.round((time * unit) / 60e3);
    if (time > 0 && minutes === 0) return `${Number(((time * unit) / 1000).toPrecision(3))} s`;
    return [
      minutes >= 60 && `${Math.floor(minutes / 60)} h`,
      (minutes % 60 > 0 || minutes === 0) && `${minutes % 60} min`,
    ]
      .filter(Boolean)
      .join(' ');
  }
  return {dated: Boolean(start_at), unit, wall, timeAt, text, span};
}
