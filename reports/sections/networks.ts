// The periodic timetables side by side.
import { OTHER, REFERENCE, barChart } from '../charts/bars.js';
import { impactChange } from '../findings/network.js';
import { decimal, percent, timeIn } from '../format.js';
import { html } from '../page/markup.js';
import type { Content } from '../page/markup.js';
import { download, figure, glossary } from '../page/parts.js';
import type { Section } from '../page/parts.js';
import { nameColumn, numberColumn, table, textColumn } from '../page/table.js';
import type { Column } from '../page/table.js';
import { isAnalysed } from '../study/networks.js';
import type { Network } from '../study/networks.js';

const MOST_BARS = 24;

const TERMS = {
  'Cycle time':
    'is the shortest period in which the trains could run in the same order. Under the period, delays die out.',
  'Margin per period': 'is the period less the cycle time.',
  'Margin per activity': 'is by how much all least times could grow at once and still fit into the period.',
  'Delay impact': 'is the delay that reaches other events, summed over each event being late in turn.',
};

function timeColumn(
  title: string,
  name: 'period' | 'cycle_time' | 'period_margin' | 'activity_margin',
): Column<Network> {
  return numberColumn(
    title,
    ({ stability }) => stability![name],
    (time, { unit }) => timeIn(time, unit),
  );
}

function chart(title: string, all: readonly Network[], name: 'delay_impact' | 'utilisation', label: string): Content {
  const bars = all.slice(0, MOST_BARS).flatMap((one, at) => {
    const value = one.stability![name];
    return value === null
      ? []
      : { name: one.name, value: name === 'utilisation' ? 100 * value : value, kind: at ? OTHER : REFERENCE };
  });
  const format = name === 'utilisation' ? (value: number): string => percent(value / 100) : decimal;
  return (
    bars.length > 1 &&
    figure(title, barChart(bars, { label, format }), all.length > MOST_BARS && `The first ${MOST_BARS}.`)
  );
}

export const networks: Section = {
  id: 'networks',
  title: 'Stability of the timetable',
  render(study) {
    const all = study.networks.filter(({ stability }) => stability);
    if (!all.some(isAnalysed)) return undefined;
    const showImpact = (impact: number, one: Network): Content => {
      const against = one === all[0] ? 'reference' : (impactChange(one, all[0]) ?? 'not comparable');
      return html`${decimal(impact)}${all.length > 1 && html`<small>${against}</small>`}`;
    };
    const rows = all.map(({ name, stability }) => ({ timetable: name, ...stability }));
    return html`${table(
        'Cycle time and delay impact',
        all,
        [
          all.length > 1 && nameColumn('Timetable', ({ name }) => name),
          textColumn('Status', ({ stability }) => stability!.status),
          timeColumn('Period', 'period'),
          timeColumn('Cycle time', 'cycle_time'),
          timeColumn('Margin per period', 'period_margin'),
          timeColumn('Margin per activity', 'activity_margin'),
          numberColumn('Delay impact', ({ stability }) => stability!.delay_impact, showImpact),
          numberColumn('Links too tight', ({ stability }) => stability!.negative_buffers),
        ],
        { below: download('timetables', rows) },
      )}
      ${glossary(TERMS)}
      <div class="columns">
        ${chart('Delay impact', all, 'delay_impact', 'Sum over all events')}
        ${chart('Cycle time', all, 'utilisation', 'Share of the period (%)')}
      </div>`;
  },
};
