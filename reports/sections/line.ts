// The supplements of one train, and its delay along the line.
import { lineTables } from '../../stages/line/schemas.js';
import { alongLineChart } from '../charts/along-line.js';
import { amount, decimal, finePercent, percent, shareRange } from '../format.js';
import { html } from '../page/markup.js';
import type { Content } from '../page/markup.js';
import { download, figure, glossary, panels } from '../page/parts.js';
import type { Section } from '../page/parts.js';
import { nameColumn, numberColumn, table } from '../page/table.js';
import { linesOf } from '../study/lines.js';
import type { Line } from '../study/lines.js';
import { rowsOf } from '../study/results.js';

const MOST_DETAILED = 8;

function compare(lines: readonly Line[]): Content {
  return table('Gain over proportional supplements', lines, [
    nameColumn('Result', ({ name }) => name),
    numberColumn(
      'Gain',
      ({ summary }) => summary.gain,
      (gain, { summary }) =>
        html`${finePercent(gain)}<small>${shareRange(summary.gain_low!, summary.gain_high!)}</small>`,
    ),
    numberColumn('Supplement', ({ summary }) => summary.total_supplement, inUnit),
    numberColumn('Mean delay', ({ summary }) => summary.mean_delay, inUnit),
    numberColumn('Punctual', ({ summary }) => summary.punctual_share, percent),
    numberColumn('In the search', ({ summary }) => summary.sample_delay, inUnit),
    numberColumn('Bound', ({ summary }) => summary.bound, inUnit),
    numberColumn('Gap', ({ summary }) => summary.gap, percent),
  ]);
}

function inUnit(value: number, { unit }: Line): string {
  return `${amount(value)}\u00a0${unit}`;
}

async function listEstimates({ stage, allocation }: Line): Promise<Content> {
  const leftOut = await rowsOf(stage, 'excluded', lineTables.excluded);
  return table(
    'What the records show',
    await rowsOf(stage, 'estimates', lineTables.estimates),
    [
      nameColumn('Trip to', ({ trip }) => allocation[trip - 1].to_station),
      numberColumn('Runs used', (row) => row.runs),
      numberColumn('With only an upper limit', (row) => row.censored),
      numberColumn('Faster than the supplement allows', (row) => row.too_fast),
      numberColumn('Too small to size', (row) => row.unresolved_share, percent),
    ],
    { most: allocation.length, below: download('excluded', leftOut) },
  );
}

async function detail(line: Line): Promise<Content> {
  const { stage, allocation, summary, unit } = line;
  const arrivals = await rowsOf(stage, 'arrivals', lineTables.arrivals);
  const stations = allocation.map((row) => row.to_station);
  const supplements = allocation.flatMap(({ trip, supplement, proportional_supplement, current_supplement }) =>
    Object.entries({
      optimised: supplement,
      proportional: proportional_supplement,
      current: current_supplement,
    }).flatMap(([plan, value]) => (value === null ? [] : { plan, trip, value })),
  );
  const delays = arrivals.map((row) => ({ ...row, value: row.mean_delay }));
  const found = arrivals.filter(({ plan }) => plan === 'optimised');
  const trips = table(
    `Trips, with times in ${summary.time_unit}`,
    allocation,
    [
      nameColumn('Trip', (row) => `${row.from_station} to ${row.to_station}`),
      numberColumn('Mean disturbance', (row) => row.mean_disturbance, amount),
      numberColumn('Weight', (row) => row.weight, decimal),
      summary.current_delay !== null && numberColumn('Current', (row) => row.current_supplement, amount),
      numberColumn('Proportional', (row) => row.proportional_supplement, amount),
      numberColumn('Found', (row) => row.supplement, amount),
      numberColumn('Mean delay', ({ trip }) => found[trip - 1].mean_delay, amount),
      numberColumn('Punctual', ({ trip }) => found[trip - 1].punctual_share, percent),
    ],
    { most: allocation.length, below: [summary.assumption, ' ', download('allocation', allocation)] },
  );
  return html`<div class="columns">
      ${figure('Supplement on the trip to each station', alongLineChart(stations, supplements, `Supplement (${unit})`))}
      ${figure('Delay on arrival', alongLineChart(stations, delays, `Mean delay (${unit})`), download('arrivals', arrivals))}
    </div>
    ${trips} ${await listEstimates(line)}`;
}

export const line: Section = {
  id: 'line',
  title: 'Supplements along the line',
  async render(study) {
    const lines = await linesOf(study);
    if (lines.length === 0) return undefined;
    const detailed = lines.slice(0, MOST_DETAILED);
    return html`${panels(detailed, await Promise.all(detailed.map(detail)), 'lines')}
    ${lines.length > MOST_DETAILED && html`<p class="small">Trips are shown for the first ${MOST_DETAILED} results.</p>`}
    ${compare(lines)}
    ${glossary({
      Gain: 'is the share of the mean delay that is saved, on fresh draws, with its 95 % interval.',
      'In the search': 'is the mean delay on the draws that were optimised on.',
      Bound: 'is a delay that no allocation beats on those draws. The gap is the distance to it.',
    })}`;
  },
};
