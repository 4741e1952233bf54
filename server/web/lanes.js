/**
 * lanesOf lists each machine's rows, in order.
 * @param {Api['Schedule']} schedule
 * @returns {Lane[]}
 */
export function lanesOf({machines = [{id: '', sequence: [], closed: []}], jobs}) {
  /** @type {Map<string, Lane>} */
  const lanes = new Map(
    machines.map(({id, closed, trip}) => [id, {id, closed, home: trip?.final_setup_period, rows: []}]),
  );
  for (const row of jobs) lanes.get(row.machine ?? '')?.rows.push(row);
  return [...lanes.values()];
}

/** @param {Row} row */
export const orderOf = row => row.job ?? row.id;

/**
 * firstWhere searches a list in which the test fails up to some point, and holds from there.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => boolean} holds
 */
export function firstWhere(items, holds) {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * planWith moves one row to a position among the others of a lane.
 * @param {Lane[]} lanes
 * @param {Move} move
 * @returns {Api['MachinePlan'][]}
 */
export const planWith = (lanes, {row, lane, position}) =>
  lanes.map((own, at) => {
    const sequence = own.rows.map(other => other.id).filter(id => id !== row.id);
    return {id: own.id, sequence: at === lane ? sequence.toSpliced(position, 0, row.id) : sequence};
  });

/**
 * pinnedWith adds all that goes before some rows, on their machines and in their orders.
 * @param {Api['Schedule']} schedule
 * @param {Iterable<string>} ids
 */
export function pinnedWith({jobs}, ids) {
  const pinned = new Set(ids);
  const orders = new Set();
  for (const row of jobs.toReversed()) {
    if (!pinned.has(row.id) && !orders.has(orderOf(row))) continue;
    pinned.add(row.id);
    orders.add(orderOf(row));
    if (row.previous) pinned.add(row.previous);
  }
  return pinned;
}

/**
 * matcher finds a text in any id or attribute.
 * @param {string} query
 * @returns {(row: Partial<Row>) => boolean}
 */
export function matcher(query) {
  const wanted = query.trim().toLowerCase();
  return row =>
    [row.id, row.family, row.machine, ...(row.resources ?? []), ...Object.values(row.attributes ?? {})].some(text =>
      text?.toLowerCase().includes(wanted),
    );
}
