// The measures that were tried, by the minutes that they save.
import { minutes } from '../findings/knock-on.js';
import { percent } from '../format.js';
import { html } from '../page/markup.js';
import type { Content } from '../page/markup.js';
import { download } from '../page/parts.js';
import type { Section } from '../page/parts.js';
import { nameColumn, numberColumn, table, textColumn } from '../page/table.js';
import { measuresOf } from '../study/measures.js';
import type { Measure } from '../study/measures.js';

const MOST_LISTED = 24;

function showSaving(savedS: number, { savedS: { low, high } }: Measure): Content {
  if (low <= 0 && high >= 0) return 'no difference';
  return savedS > 0
    ? html`${minutes(savedS)}<small>${minutes(low)} to ${minutes(high)}</small>`
    : `${minutes(-savedS)} more`;
}

export const measures: Section = {
  id: 'measures',
  title: 'What would help',
  async render(study) {
    const all = await measuresOf(study);
    const rows = all.map(({ name, detail, savedS, fewerTrains }) => ({
      measure: name,
      saved_s: savedS.mean,
      saved_low_s: savedS.low,
      saved_high_s: savedS.high,
      fewer_trains: fewerTrains,
      detail,
    }));
    return table(
      'Knock-on delay saved by each measure alone',
      all,
      [
        nameColumn('Measure', ({ name }) => name),
        numberColumn('Saved (min)', ({ savedS }) => savedS.mean, showSaving),
        numberColumn('Share', ({ savedS, beforeS }) => (savedS.low > 0 ? savedS.mean / beforeS : null), percent),
        textColumn('What changes', ({ detail }) => detail),
      ],
      {
        most: MOST_LISTED,
        below: [
          'Each is simulated with its own best routes, on the same delays as the timetable without it. Ranges hold the true mean with 95 % confidence. ',
          download('measures', rows),
        ],
      },
    );
  },
};
