// Profit against robustness, and the minutes that it saves.
import { curveChart } from '../charts/curve.js';
import { minutes } from '../findings/knock-on.js';
import { amount, decimal } from '../format.js';
import { html } from '../page/markup.js';
import type { Content } from '../page/markup.js';
import { download, figure, glossary, panels } from '../page/parts.js';
import type { Section } from '../page/parts.js';
import { numberColumn, table, textColumn } from '../page/table.js';
import { curvesOf } from '../study/slots.js';
import type { Curve } from '../study/slots.js';

function detail({ points, assumption }: Curve): Content {
  const placed = points.map((row) => ({ ...row, name: String(row.point), x: points[0].profit - row.profit }));
  const rewards = placed.map((row) => ({ ...row, y: row.robustness }));
  const delays = placed.map((row) => ({
    ...row,
    y: row.knock_on_s / 60,
    low: row.knock_on_low_s / 60,
    high: row.knock_on_high_s / 60,
  }));
  const list = table(
    'The timetables of the curve',
    points,
    [
      numberColumn('Number', (row) => row.point),
      numberColumn('Profit', (row) => row.profit, decimal),
      numberColumn('Robustness', (row) => row.robustness, amount),
      numberColumn('Trains', (row) => row.accepted),
      numberColumn('Knock-on delay (min)', (row) => row.knock_on_s, minutes),
      numberColumn('For each train (s)', (row) => row.knock_on_per_train_s, amount),
      numberColumn(
        'Saved (min)',
        (row) => row.saved_s,
        (saved, row) => (row.saved_low_s! <= 0 && row.saved_high_s! >= 0 ? 'no difference' : minutes(saved)),
      ),
      textColumn('Status', (row) => row.status),
    ],
    { below: [assumption, ' ', download('trade-off', points)] },
  );
  return html`${
    points.length > 1 &&
    html`<div class="columns">
      ${figure('What profit buys in buffers', curveChart(rewards, 'Profit given up', 'Robustness (points)'))}
      ${figure('And in minutes', curveChart(delays, 'Profit given up', 'Knock-on delay (minutes)'))}
    </div>`
  }
  ${list}`;
}

export const tradeOff: Section = {
  id: 'trade-off',
  title: 'Profit against robustness',
  async render(study) {
    const curves = await curvesOf(study);
    if (curves.length === 0) return undefined;
    return html`${panels(curves, curves.map(detail), 'curves')}
    ${glossary({
      Robustness:
        'adds up the square root of each buffer between two trains. It also grows with the number of trains, so more of it need not mean less delay.',
      Optimal: 'means, with proof, that no timetable as robust earns more.',
    })}`;
  },
};
